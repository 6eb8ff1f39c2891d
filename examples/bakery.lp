\ The README's model as a CPLEX LP file.
Maximize
 profit: bread + 6 cake
Subject To
 oven: bread + cake <= 400
Bounds
 bread <= 200
 cake <= 300
End
