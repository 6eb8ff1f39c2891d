"""Integer codes for why a solution algorithm stopped, such as OPTIMAL or TIME_LIMIT.

The file statuses.pxd repeats the codes for the modules that Cython compiles.
"""

OPTIMAL = 0
INFEASIBLE = 1
UNBOUNDED = 2
ITERATION_LIMIT = 3
TIME_LIMIT = 4
NUMERICAL_ERROR = 5
# A caller never sees these two, since another method then takes over.
WORK_LIMIT = 6  # the method has used up the work that it was allowed
SWITCHED = 7  # another method is expected to finish sooner

STATUS_NAMES = (
    "optimal",
    "infeasible",
    "unbounded",
    "iteration_limit",
    "time_limit",
    "numerical_error",
    "work_limit",
    "switched",
)
