NAME
ROWS
 N  obj
 E  parity
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         obj       1
    x         parity    2
    y         parity    2
    z         parity    4
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       parity    3
BOUNDS
 PL BOUND     x
 PL BOUND     y
 PL BOUND     z
ENDATA
