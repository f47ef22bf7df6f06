NAME        
OBJSENSE
  MAX
ROWS
 N  Obj     
 L  one     
 L  some    
 G  neg     
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    a         Obj       3
    a         one       1
    a         some      1
    b         Obj       2.5
    b         one       1
    b         some      1
    b         neg       -1
    c         Obj       -1
    c         some      1
    c         neg       -1
    MARK0001  'MARKER'                 'INTEND'
RHS
    RHS_V     one       1
    RHS_V     some      2
    RHS_V     neg       -1
RANGES
    RANGE     some      1
BOUNDS
 BV BOUND     a       
 BV BOUND     b       
 BV BOUND     c       
ENDATA
