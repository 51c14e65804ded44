\ Every feature, each of which bears on the optimum: 3 + 0 + 1 + 4 + 1 + 5 + 7 + 1 = 22.
Maximize
 whole + batch - 0.5 free_one + first + second + switch + guarded - ranged + 1
Subject To
 half: 2 whole <= 7
 small: batch <= 1.5
 floor: free_one >= -2
 range: -7 <= ranged + 0 whole <= 9
 guard: switch = 1 -> guarded <= 5
Bounds
 2 <= batch <= 8
 free_one free
 ranged free
 first <= 3
 second <= 4
 guarded <= 5.5
General
 whole
Binary
 switch
Semi-Continuous
 batch
SOS
 either: S1:: first:1 second:2
End
