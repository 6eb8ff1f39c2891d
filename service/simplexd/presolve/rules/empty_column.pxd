from simplexd.core.states cimport AT_LOWER, AT_UPPER, AT_ZERO
from simplexd.presolve.rule cimport state_for
from simplexd.presolve.rules.fixed_column cimport FixedColumn

cdef class EmptyColumn(FixedColumn):
    cdef bint examine(self, int column) noexcept nogil
