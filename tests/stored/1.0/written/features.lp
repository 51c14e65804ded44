Maximize
 obj: + whole + batch - 0.5 free_one + first + second + switch + guarded - ranged + 1
Subject To
 half: + 2 whole <= 7
 small: + batch <= 1.5
 floor: + free_one >= -2
 range: -7 <= + ranged <= 9
 guard: switch = 1 -> + guarded <= 5
Bounds
 2 <= batch <= 8
 free_one free
 0 <= first <= 3
 0 <= second <= 4
 0 <= switch <= 1
 0 <= guarded <= 5.5
 ranged free
Generals
 whole switch
Semi-Continuous
 batch
SOS
 either: S1:: first:1 second:2
End
