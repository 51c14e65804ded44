Maximize
 obj: + 3 x + 2 y
Subject To
 labour: + 2 x + y <= 12
 steel: + x + 3 y <= 36
 order: + y >= 12
End
