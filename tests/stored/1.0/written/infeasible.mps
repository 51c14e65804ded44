NAME
ROWS
 N  obj
 G  low
 G  high
COLUMNS
    x         obj       1
    x         low       1
    x         high      1
    y         low       1
    y         high      -1
RHS
    RHS       low       3
    RHS       high      2
BOUNDS
 UP BOUND     x         1
ENDATA
