cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution

cdef tuple _EMPTY_FIELDS

cpdef object crossed_bounds_result(object problem, Program program, object stats, bint exact)
@cython.locals(solution=Solution)
cpdef object result_of(
    object problem, Program program, object verdict, object stats, object primal=*
)
cdef object _bare_result(object problem, str status, object stats)
