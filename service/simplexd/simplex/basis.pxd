cimport cython
from simplexd.linalg.arithmetic cimport one_if, scrambled
from simplexd.linalg.factor cimport Factor
from simplexd.linalg.memory cimport Integers, Storage
from simplexd.linalg.pivots cimport Pivots
from simplexd.linalg.vector cimport SparseVector
from simplexd.simplex.form cimport Form
from simplexd.simplex.program cimport Solution
from simplexd.simplex.states cimport AT_LOWER, BASIC, mirrored

@cython.final
cdef class Basis(Storage):
    cdef Form form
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
    cdef void solve_column(self, int variable, SparseVector result, bint keep) noexcept nogil
    cdef void put(self, int position, int variable) noexcept nogil
