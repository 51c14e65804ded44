\ How many trays of each kind should a bakery make tonight?
Maximize
 profit: 30 bread + 50 cake + 24 rolls
Subject To
 oven_hours: bread + 2 cake + 0.5 rolls <= 40
 flour_kg: 6 bread + 3 cake + 4 rolls <= 160
 staff_hours: 0.5 bread + 1.5 cake + rolls <= 32
Bounds
 bread >= 5
 cake <= 12
End
