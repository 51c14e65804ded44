NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  oven_hours
 L  flour_kg
 L  staff_hours
COLUMNS
    bread     obj       30
    bread     oven_hours 1
    bread     flour_kg  6
    bread     staff_hours 0.5
    cake      obj       50
    cake      oven_hours 2
    cake      flour_kg  3
    cake      staff_hours 1.5
    rolls     obj       24
    rolls     oven_hours 0.5
    rolls     flour_kg  4
    rolls     staff_hours 1
RHS
    RHS       oven_hours 40
    RHS       flour_kg  160
    RHS       staff_hours 32
BOUNDS
 LO BOUND     bread     5
 UP BOUND     cake      12
ENDATA
