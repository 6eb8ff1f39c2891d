cimport cython
from simplexd.core.states cimport AT_ZERO
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, one_if
from simplexd.native.memory cimport Doubles, Storage
from simplexd.simplex.state.basis cimport FactoredBasis
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.values cimport Values

@cython.final
cdef class Costs(Storage):
    cdef ScaledProgram scaled
    cdef FactoredBasis basis
    cdef Values values
    cdef Doubles cost, reduced, dual
    cdef SparseVector solved
    cdef double noise
    cdef bint on_demand, keeps_duals, shifted

    cdef void restore(self) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef void shift(self, int variable, double amount) noexcept nogil
    cdef double recompute(self) noexcept nogil
    cdef double gain(self, int variable) noexcept nogil
    cdef double current_gain(self, int variable) noexcept nogil
    cdef int count_gains(self, double tolerance) noexcept nogil
    cdef void move_duals(
        self, SparseVector by_row, SparseVector by_variable, double step
    ) noexcept nogil
