\ Dantzig's rule visits all 16 corners.
\ Try "Compare rules".
Maximize
 8 a + 4 b + 2 c + d
Subject To
    a                  <= 5
  4 a +   b            <= 25
  8 a + 4 b +   c      <= 125
 16 a + 8 b + 4 c + d  <= 625
End
