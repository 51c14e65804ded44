NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  half
 L  small
 G  floor
 G  range
 L  guard
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    whole     obj       1
    whole     half      2
    MARKER    'MARKER'                 'INTEND'
    batch     obj       1
    batch     small     1
    free_one  obj       -0.5
    free_one  floor     1
    first     obj       1
    second    obj       1
    MARKER    'MARKER'                 'INTORG'
    switch    obj       1
    MARKER    'MARKER'                 'INTEND'
    guarded   obj       1
    guarded   guard     1
    ranged    obj       -1
    ranged    range     1
RHS
    RHS       obj       -1
    RHS       half      7
    RHS       small     1.5
    RHS       floor     -2
    RHS       range     -7
    RHS       guard     5
RANGES
    RANGE     range     16
BOUNDS
 PL BOUND     whole
 LO BOUND     batch     2
 SC BOUND     batch     8
 FR BOUND     free_one
 UP BOUND     first     3
 UP BOUND     second    4
 UP BOUND     switch    1
 UP BOUND     guarded   5.5
 FR BOUND     ranged
SOS
 S1 SOS       either    1
    first     1
    second    2
INDICATORS
 IF guard     switch    1
ENDATA
