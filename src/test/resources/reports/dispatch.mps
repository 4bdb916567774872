* Two supplies of equal cost meet a demand at a free price; the objective prefers the first
NAME dispatch
ROWS
 N obj
 E fx
 E fy
 E balance
COLUMNS
 x obj 1
 x balance 1
 y obj 2
 y balance 1
 price obj 1
 price fx 1
 price fy 1
 u fx 1
 v fy 1
RHS
 rhs fx 3
 rhs fy 3
 rhs balance 2
BOUNDS
 FR bound price
SOS
 S1 SOS p 1
 x 1
 u 2
 S1 SOS q 1
 y 1
 v 2
ENDATA
