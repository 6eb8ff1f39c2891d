\ The cheapest mix that is nourishing.
Minimize
 cost: 2 oats + 3 milk + 9 beans
Subject To
 energy:  4 oats + 2 milk + 3 beans >= 20
 protein:   oats + 2 milk + 4 beans >= 14
 calcium:          3 milk +   beans >= 6
Bounds
 oats <= 4
End
