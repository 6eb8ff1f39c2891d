cimport cython
from simplexd.linalg.lu.factor cimport Factor, update_limit
from simplexd.linalg.lu.substitution cimport Substitution
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.helper_task cimport HelperTask
from simplexd.native.memory cimport Doubles

cdef double FEWEST_SHARED_NONZEROS

cdef class SideSolve(HelperTask):
    cdef Factor factor
    cdef SparseVector source, result
    cdef Doubles by_position
    cdef Substitution work
    cdef int eta_entries
    cdef bint is_offered

    @cython.locals(is_long=bint)
    cdef void begin(self) noexcept nogil
    cdef void run(self) noexcept nogil
    cdef void finish(self) noexcept nogil
    cdef void abandon(self) noexcept nogil
