Minimize
OBJ: 1e-05 x - 2 y
Subject To
1 <= x + y <= 2
Bounds
 0 <= x <= 1
 y = 1
Generals
x y
End
