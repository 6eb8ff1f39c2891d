from simplexd.core.states cimport AT_LOWER, AT_UPPER
from simplexd.native.arithmetic cimport inf
from simplexd.presolve.rules.fixed_column cimport FixedColumn

cdef class DualFixing(FixedColumn):
    cdef bint _can_move(self, int column, double direction) noexcept nogil
    cdef bint examine(self, int column) noexcept nogil
