cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution, slack_solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, BASIC
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport inf, one_if
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class Dualising(Storage):
    cdef Program program
    cdef Solution base
    cdef Doubles activity
    cdef Integers ranged, row_start
    cdef int ranged_count
    cdef readonly Program dual

    cdef void _survey(self) noexcept nogil
    cdef void _write_rows(self) noexcept nogil
    cdef void _write_multipliers(self) noexcept nogil
    cdef void _write_upper_multipliers(self) noexcept nogil
    @cython.locals(solution=Solution)
    cpdef Solution restore(self, Solution answer)

cdef void _end_column(ColumnMatrix matrix, int end) noexcept nogil
