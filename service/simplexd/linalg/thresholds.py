"""Two tolerances below which the linear algebra treats a number as zero.

Both are absolute, and assume that the matrix has been scaled.
"""

# Results of a solve and entries of the factors below this are cancellation noise.
NEGLIGIBLE = 1e-14

# A column with no entry above this depends on the columns already pivoted.
SMALLEST_PIVOT = 1e-11
