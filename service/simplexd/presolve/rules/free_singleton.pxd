from simplexd.core.states cimport AT_LOWER, AT_UPPER
from simplexd.native.arithmetic cimport abs, inf
from simplexd.presolve.rules.elimination cimport Elimination

cdef class FreeSingleton(Elimination):
    cdef bint _eliminates_at(self, int row, int column, double pivot, int side) noexcept nogil
    cdef bint examine(self, int row) noexcept nogil
