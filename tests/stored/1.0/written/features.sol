=obj= 22
whole 3
free_one -2
second 4
switch 1
guarded 5
ranged -7
