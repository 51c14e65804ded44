Maximize multi-objectives
 profit: Priority=2 RelTol=0.1
  3 x + 2 y
 smoke: Weight=-1 AbsTol=1
  4 x + y
Subject To
 hours: x + y <= 10
End
