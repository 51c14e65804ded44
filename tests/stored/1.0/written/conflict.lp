Minimize
 obj: + 0 x + 0 y
Subject To
 low: + x + y >= 3
 high: + x - y >= 2
Bounds
 -inf <= x <= 1
 y free
End
