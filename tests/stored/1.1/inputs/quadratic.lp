Minimize
 1.5 x - 2 y + [ 8 x^2 + 4 x*y + 10 y^2 ] / 2
Subject To
 demand: 2 x + y >= 2
End
