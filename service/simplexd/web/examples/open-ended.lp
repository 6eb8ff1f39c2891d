\ Nothing stops both from growing together.
Maximize
 x + y
Subject To
 lead:   x - 2 y <= 2
 lag:  - x +   y <= 3
End
