\ Fixed-charge pipes, with flows so large that the allowance for rounding errors changes what presolve does.
\ Version 1.0.0 wrote pipes.checkpoint, with the options heuristics and cuts off, --gap 0 and --node-limit 3.
Minimize
 cost:
  + 0.0008 x01 + 870 y01
  + 0.0004 x04 + 820 y04
  + 0.0005 x05 + 830 y05
  + 0.0009 x12 + 850 y12
  + 0.0006 x21 + 780 y21
  + 0.0008 x23 + 640 y23
  + 0.0009 x34 + 780 y34
  + 0.0008 x36 + 480 y36
  + 0.0006 x37 + 410 y37
  + 0.0005 x41 + 810 y41
  + 0.0005 x45 + 580 y45
  + 0.0009 x53 + 860 y53
  + 0.0009 x54 + 720 y54
  + 0.0005 x56 + 460 y56
  + 0.0008 x61 + 850 y61
  + 0.0006 x65 + 290 y65
  + 0.0006 x67 + 210 y67
Subject To
 node0: - x01 - x04 - x05 = -11800000
 node1: + x01 + x21 + x41 + x61 - x12 = 1300000
 node2: + x12 - x21 - x23 = 1300000
 node3: + x23 + x53 - x34 - x36 - x37 = 2900000
 node4: + x04 + x34 + x54 - x41 - x45 = 1600000
 node5: + x05 + x45 + x65 - x53 - x54 - x56 = 700000
 node6: + x36 + x56 - x61 - x65 - x67 = 2600000
 node7: + x37 + x67 = 1400000
 pipe01: x01 - 11000000 y01 <= 0
 pipe04: x04 - 8000000 y04 <= 0
 pipe05: x05 - 6000000 y05 <= 0
 pipe12: x12 - 6000000 y12 <= 0
 pipe21: x21 - 13000000 y21 <= 0
 pipe23: x23 - 12000000 y23 <= 0
 pipe34: x34 - 8000000 y34 <= 0
 pipe36: x36 - 9000000 y36 <= 0
 pipe37: x37 - 13000000 y37 <= 0
 pipe41: x41 - 12000000 y41 <= 0
 pipe45: x45 - 11000000 y45 <= 0
 pipe53: x53 - 6000000 y53 <= 0
 pipe54: x54 - 18000000 y54 <= 0
 pipe56: x56 - 6000000 y56 <= 0
 pipe61: x61 - 6000000 y61 <= 0
 pipe65: x65 - 16000000 y65 <= 0
 pipe67: x67 - 16000000 y67 <= 0
Binaries
 y01 y04 y05 y12 y21 y23 y34 y36 y37 y41 y45 y53 y54 y56 y61 y65 y67
End
