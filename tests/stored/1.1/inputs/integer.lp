Maximize
 5 x + 4 y + 3 z + 2
Subject To
 weight: 2 x + 3 y + z <= 5.5
 room: 4 x + y + 2 z <= 11.1
 mix: 1 <= 3 x + 4 y + 2 z <= 8.25
General
 x y
End
