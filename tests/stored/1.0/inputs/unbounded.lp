Maximize
 x
Subject To
 near: x - y <= 1
End
