cimport cython
from simplexd.core.program cimport Solution
from simplexd.core.states cimport AT_LOWER, BASIC, mirrored
from simplexd.linalg.lu.factor cimport Factor
from simplexd.linalg.lu.pivots cimport Pivots
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport one_if, scrambled
from simplexd.native.memory cimport Integers, Storage
from simplexd.simplex.state.scaled_program cimport ScaledProgram

@cython.final
cdef class FactoredBasis(Storage):
    cdef ScaledProgram scaled
    cdef Factor factor
    cdef Integers basic, state
    cdef int repairs

    cdef void adopt(self, Solution start) noexcept nogil
    cdef void list_basic(self) noexcept nogil
    cdef bint drop_artificials(self) noexcept nogil
    cdef long long signature(self) noexcept nogil
    cdef bint is_all_slacks(self) noexcept nogil
    @cython.locals(pivots=Pivots)
    cdef bint factorise(self) except -1
    cdef void ftran_column(self, int variable, SparseVector result, bint keep) noexcept nogil
    cdef void put(self, int position, int variable) noexcept nogil
