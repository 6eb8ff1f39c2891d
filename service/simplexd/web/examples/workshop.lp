\ How many tables and chairs to make?
Maximize
 profit: 5 tables + 4 chairs
Subject To
 wood:    2 tables +   chairs <= 11
 labour:    tables + 3 chairs <= 17
 showroom:  tables            <= 4
End
