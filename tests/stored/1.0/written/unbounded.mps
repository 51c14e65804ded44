NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  near
COLUMNS
    x         obj       1
    x         near      1
    y         near      -1
RHS
    RHS       near      1
ENDATA
