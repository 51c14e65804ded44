g3 1 1 0	# maximise 3x + 2y with 2x + y <= 10, x + 3y <= 15 and x <= 4, as a modelling tool writes it
 2 2 1 0 0	# variables, constraints, objectives, ranges, equations
 0 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 0 0	# nonlinear variables in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arithmetic, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear
 4 2	# nonzeros in the Jacobian, gradients
 0 0	# longest names: constraints, variables
 0 0 0 0 0	# common expressions
C0
n0
C1
n0
O0 1
n0
r
1 10
1 15
b
0 0 4
2 0
k1
2
J0 2
0 2
1 1
J1 2
0 1
1 3
G0 2
0 3
1 2
