\ Fixed-charge pipes, with flows so large that the allowance for rounding errors changes what presolve does.
\ Version 1.0.0 wrote pipes.checkpoint, with the options heuristics and cuts off, --gap 0 and --node-limit 3.
Minimize
 cost:
  + 0.0007 x01 + 580 y01
  + 0.0006 x05 + 350 y05
  + 0.0002 x06 + 840 y06
  + 0.0009 x12 + 450 y12
  + 0.0002 x17 + 540 y17
  + 0.0005 x23 + 450 y23
  + 0.0007 x31 + 810 y31
  + 0.0004 x34 + 370 y34
  + 0.0004 x36 + 860 y36
  + 0.0001 x45 + 440 y45
  + 0.0003 x46 + 220 y46
  + 0.0006 x53 + 590 y53
  + 0.0006 x54 + 680 y54
  + 0.0009 x56 + 690 y56
  + 0.0005 x61 + 360 y61
  + 0.0008 x64 + 260 y64
  + 0.0003 x67 + 740 y67
Subject To
 node0: - x01 - x05 - x06 = -11200000
 node1: + x01 + x31 + x61 - x12 - x17 = 2700000
 node2: + x12 - x23 = 1800000
 node3: + x23 + x53 - x31 - x34 - x36 = 200000
 node4: + x34 + x54 + x64 - x45 - x46 = 2200000
 node5: + x05 + x45 - x53 - x54 - x56 = 1300000
 node6: + x06 + x36 + x46 + x56 - x61 - x64 - x67 = 900000
 node7: + x17 + x67 = 2100000
 pipe01: x01 - 17000000 y01 <= 0
 pipe05: x05 - 8000000 y05 <= 0
 pipe06: x06 - 19000000 y06 <= 0
 pipe12: x12 - 12000000 y12 <= 0
 pipe17: x17 - 7000000 y17 <= 0
 pipe23: x23 - 19000000 y23 <= 0
 pipe31: x31 - 19000000 y31 <= 0
 pipe34: x34 - 17000000 y34 <= 0
 pipe36: x36 - 7000000 y36 <= 0
 pipe45: x45 - 18000000 y45 <= 0
 pipe46: x46 - 20000000 y46 <= 0
 pipe53: x53 - 14000000 y53 <= 0
 pipe54: x54 - 18000000 y54 <= 0
 pipe56: x56 - 7000000 y56 <= 0
 pipe61: x61 - 11000000 y61 <= 0
 pipe64: x64 - 13000000 y64 <= 0
 pipe67: x67 - 19000000 y67 <= 0
Binaries
 y01 y05 y06 y12 y17 y23 y31 y34 y36 y45 y46 y53 y54 y56 y61 y64 y67
End
