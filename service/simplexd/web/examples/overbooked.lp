\ The orders need more wood than there is.
Maximize
 profit: 5 tables + 4 chairs
Subject To
 wood:   2 tables +   chairs <= 11
 labour:   tables + 3 chairs <= 24
 table_order: tables >= 4
 chair_order: chairs >= 5
End
