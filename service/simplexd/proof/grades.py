"""The verifier's grades for a solution, from worst to best. grades.pxd repeats the numbers."""

REFUTED = 0  # it is plainly false
DOUBTFUL = 1  # it may be false by more than the tolerances
TOLERABLE = 2  # it holds within the tolerances, but has a flaw that a cheap rung may remove
PROVED = 3
