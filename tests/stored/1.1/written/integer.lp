Maximize
 obj: + 5 x + 4 y + 3 z + 2
Subject To
 weight: + 2 x + 3 y + z <= 5.5
 room: + 4 x + y + 2 z <= 11.1
 mix: + 3 x + 4 y + 2 z >= 1
\ range: the next row is the upper bound of the last
 mix_upper: + 3 x + 4 y + 2 z <= 8.25
Generals
 x y
End
