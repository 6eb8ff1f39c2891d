cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, BASIC, mirrored
from simplexd.linalg.lu.factor cimport Factor
from simplexd.linalg.lu.pivots cimport Pivots
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport one_if, scrambled
from simplexd.native.memory cimport Integers, Storage
from simplexd.simplex.state.reasons cimport NEW_BASIS, SINGULAR, UPDATE_COST, UPDATE_ROOM
from simplexd.simplex.state.scaled_program cimport ScaledProgram

@cython.final
cdef class FactoredBasis(Storage):
    cdef ScaledProgram scaled
    cdef Factor factor
    cdef Integers basic, state
    cdef Monitor monitor
    cdef int repairs, reason
    cdef long long generation

    cdef void adopt(self, Solution start) noexcept nogil
    cdef int _take_state(self, int variable, int state) noexcept nogil
    cdef void list_basic(self) noexcept nogil
    cdef void mark_as_new(self) noexcept nogil
    cdef void choose_updates(self, bint is_stable)
    cdef void distrust_factors(self, int reason) noexcept nogil
    cdef bint drop_artificials(self) noexcept nogil
    @cython.locals(variable=Py_ssize_t)
    cdef long long signature(self) noexcept nogil
    cdef bint is_all_slacks(self) noexcept nogil
    cdef bint factorise(self) except -1
    @cython.locals(pivots=Pivots, is_whole=bint)
    cdef void complete(self, double smallest_pivot)
    @cython.locals(pivots=Pivots)
    cdef void _replace_unpivoted(self)
    cdef void fill_gaps(self) noexcept nogil
    cdef void ftran_column(self, int variable, SparseVector result, bint keep) noexcept nogil
    cdef void put(self, int position, int variable) noexcept nogil
