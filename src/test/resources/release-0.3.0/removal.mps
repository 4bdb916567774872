NAME          removal
ROWS
 N obj
 L link0
 L link1
 L link2
 L link3
 L link4
 L link5
 L link6
 L link7
 L link8
 L link9
 L link10
 L link11
 L budget
 L capacity
COLUMNS
 marker 'MARKER' 'INTORG'
 x0 link0 1
 x0 budget 11
 y0 obj 35
 y0 link0 1
 y0 capacity 11
 x1 link1 1
 x1 budget 3
 y1 obj 32
 y1 link1 1
 y1 capacity 29
 x2 link2 1
 x2 budget 10
 y2 obj 50
 y2 link2 1
 y2 capacity 15
 x3 link3 1
 x3 budget 33
 y3 obj 12
 y3 link3 1
 y3 capacity 36
 x4 link4 1
 x4 budget 32
 y4 obj 28
 y4 link4 1
 y4 capacity 15
 x5 link5 1
 x5 budget 38
 y5 obj 7
 y5 link5 1
 y5 capacity 27
 x6 link6 1
 x6 budget 12
 y6 obj 37
 y6 link6 1
 y6 capacity 50
 x7 link7 1
 x7 budget 46
 y7 obj 43
 y7 link7 1
 y7 capacity 36
 x8 link8 1
 x8 budget 8
 y8 obj 29
 y8 link8 1
 y8 capacity 14
 x9 link9 1
 x9 budget 44
 y9 obj 10
 y9 link9 1
 y9 capacity 47
 x10 link10 1
 x10 budget 23
 y10 obj 39
 y10 link10 1
 y10 capacity 36
 x11 link11 1
 x11 budget 18
 y11 obj 19
 y11 link11 1
 y11 capacity 43
 marker 'MARKER' 'INTEND'
RHS
 rhs link0 1
 rhs link1 1
 rhs link2 1
 rhs link3 1
 rhs link4 1
 rhs link5 1
 rhs link6 1
 rhs link7 1
 rhs link8 1
 rhs link9 1
 rhs link10 1
 rhs link11 1
 rhs budget 72
 rhs capacity 144
BOUNDS
 UP bnd x0 1
 UP bnd y0 1
 UP bnd x1 1
 UP bnd y1 1
 UP bnd x2 1
 UP bnd y2 1
 UP bnd x3 1
 UP bnd y3 1
 UP bnd x4 1
 UP bnd y4 1
 UP bnd x5 1
 UP bnd y5 1
 UP bnd x6 1
 UP bnd y6 1
 UP bnd x7 1
 UP bnd y7 1
 UP bnd x8 1
 UP bnd y8 1
 UP bnd x9 1
 UP bnd y9 1
 UP bnd x10 1
 UP bnd y10 1
 UP bnd x11 1
 UP bnd y11 1
ENDATA
