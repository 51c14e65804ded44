NAME
OBJSENSE
    MAX
ROWS
 N  profit    2 1 0 0.1
 N  smoke     0 -1 1 0
 L  hours
COLUMNS
    x         profit    3
    x         smoke     4
    x         hours     1
    y         profit    2
    y         smoke     1
    y         hours     1
RHS
    RHS       hours     10
ENDATA
