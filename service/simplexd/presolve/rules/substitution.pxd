from simplexd.core.states cimport BASIC
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.presolve.rules.elimination cimport Elimination

cdef int MOST_FILL, MOST_SEARCHES

cdef class FreeSubstitution(Elimination):
    cdef bint _is_enforced(self, int column, bint is_upper) noexcept nogil
    cdef int _overlap(self, int row, int column) noexcept nogil
    cdef bint examine(self, int row) noexcept nogil
