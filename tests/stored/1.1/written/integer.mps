NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  weight
 L  room
 G  mix
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         obj       5
    x         weight    2
    x         room      4
    x         mix       3
    y         obj       4
    y         weight    3
    y         room      1
    y         mix       4
    MARKER    'MARKER'                 'INTEND'
    z         obj       3
    z         weight    1
    z         room      2
    z         mix       2
RHS
    RHS       obj       -2
    RHS       weight    5.5
    RHS       room      11.1
    RHS       mix       1
RANGES
    RANGE     mix       7.25
BOUNDS
 PL BOUND     x
 PL BOUND     y
ENDATA
