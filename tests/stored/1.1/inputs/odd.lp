Minimize
 x
Subject To
 parity: 2 x + 2 y + 4 z = 3
General
 x y z
End
