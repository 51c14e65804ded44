NAME
ROWS
 N  obj
 G  demand
COLUMNS
    x         obj       1.5
    x         demand    2
    y         obj       -2
    y         demand    1
RHS
    RHS       demand    2
QUADOBJ
    x         x         8
    x         y         2
    y         y         10
ENDATA
