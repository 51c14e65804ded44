NAME          
 XU bread     oven_hours
 XU cake      flour_kg
 XU rolls     staff_hours
ENDATA
