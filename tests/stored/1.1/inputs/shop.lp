Maximize
 3 x + 2 y
Subject To
 labour: 2 x + y <= 10
 steel: x + 3 y <= 15
 order: y >= 12
End
