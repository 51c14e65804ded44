Minimize
 x
Subject To
 low: x + y >= 3
 high: x - y >= 2
Bounds
 x <= 1
End
