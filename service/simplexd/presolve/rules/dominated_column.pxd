from simplexd.core.states cimport AT_LOWER, AT_UPPER
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.bits cimport bit
from simplexd.native.memory cimport Doubles, Integers
from simplexd.presolve.records cimport PostsolveStack
from simplexd.presolve.rules.fixed_column cimport FixedColumn
from simplexd.presolve.working cimport WorkingModel

cdef double CLEAR_LOSS

cdef class DominatedColumn(FixedColumn):
    cdef Doubles dual_lower, dual_upper
    cdef Integers is_bounded

    cdef void prepare(self) noexcept nogil
    cdef void _bound_dual(self, int column) noexcept nogil
    cdef bint examine(self, int column) noexcept nogil
