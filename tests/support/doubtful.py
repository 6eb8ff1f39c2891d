"""A solve that ends with a doubtful optimum of 50, one pivot short of the true -40."""

LONG_EDGE = {"c": [50, 80, -1e-13], "A_ub": [[-1, -1, 0], [0, 0, 1]], "b_ub": [-1, 9e14]}
ONE_SHORT = {"presolve": False, "max_iterations": 1}
