* The example of Moore and Bard (1990). The follower, who is named in moore-bard.aux, minimises y.
NAME moore-bard
ROWS
 N cost
 L a
 L b
 L c
 G d
COLUMNS
 start 'MARKER' 'INTORG'
 x cost -1 a -25
 x b 1 c 2
 x d 2
 y cost -10 a 20
 y b 2 c -1
 y d 10
 stop 'MARKER' 'INTEND'
RHS
 rhs a 30 b 10
 rhs c 15 d 15
BOUNDS
 UP bnd x 10
 UP bnd y 5
ENDATA
