Maximize multi-objectives
 profit: Priority=2 Weight=1 AbsTol=0 RelTol=0.1
 + 3 x + 2 y
 smoke: Priority=0 Weight=-1 AbsTol=1 RelTol=0
 + 4 x + y
Subject To
 hours: + x + y <= 10
End
