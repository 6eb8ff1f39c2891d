cimport cython
from simplexd.linalg.lu.bartels_golub cimport BartelsGolub
from simplexd.linalg.lu.markowitz cimport Markowitz
from simplexd.linalg.lu.pivots cimport Pivots
from simplexd.linalg.lu.row_etas cimport RowEtas
from simplexd.linalg.lu.singletons cimport Singletons
from simplexd.linalg.lu.substitution cimport Substitution
from simplexd.linalg.lu.triangle cimport Triangle
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.bits cimport bit
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef double SPIKE_HITS
cdef double DENSE_RESULT, CHAINED_RESULT
cdef double COST_PER_ROW, COST_PER_FACTOR_ENTRY, COST_PER_MATRIX_ENTRY
cdef int ROW_SPARE, MOST_STABLE_UPDATES

cpdef Py_ssize_t update_limit(Py_ssize_t size)
cpdef Py_ssize_t update_room(Py_ssize_t size, Py_ssize_t entries)

@cython.final
cdef class Factor(Storage):
    cdef ColumnMatrix matrix
    cdef WorkMeter meter
    cdef Pivots pivots
    cdef Singletons singletons
    cdef Markowitz markowitz
    cdef Triangle lower_columns, lower_rows, upper_columns, upper_rows
    cdef RowEtas etas
    cdef Substitution work
    cdef SparseVector spike, row_combination, discarded
    cdef Doubles ones
    cdef Integers first_basic
    cdef int size, updates
    cdef BartelsGolub stable
    cdef bint usable, is_stable
    cdef double factorise_cost, update_cost

    cdef bint factorise(self, Integers basic) except -1
    @cython.locals(entries=Py_ssize_t)
    cdef void _store_factors(self)
    cdef void move_to(self, ColumnMatrix matrix, int most_entries)
    cdef void use_stable_updates(self, bint wanted)
    cdef void _ftran_stably(self, SparseVector result, bint keep) noexcept nogil
    cdef void _btran_stably(self, SparseVector partial, SparseVector result) noexcept nogil
    cdef void _account_for_stable_solve(self, SparseVector result) noexcept nogil
    cdef void be_more_careful(self) noexcept nogil
    cdef void discard(self) noexcept nogil
    cdef bint is_due(self) noexcept nogil
    cdef void load_column(self, int column, double multiplier) noexcept nogil
    cdef void load(self, SparseVector vector) noexcept nogil
    cdef void ftran(self, SparseVector result, bint keep) noexcept nogil
    cdef int ftran_in(self, Substitution work, SparseVector result, bint keep) noexcept nogil
    cdef void find_spike(self) noexcept nogil
    cdef void share(self, SparseVector result) noexcept nogil
    cdef void account_for_solve(
        self, Substitution work, SparseVector result, int eta_entries
    ) noexcept nogil
    cdef void btran(self, SparseVector vector, SparseVector result) noexcept nogil
    cdef void btran_unit(self, int position, SparseVector result) noexcept nogil
    cdef void _btran(
        self, int first, SparseVector partial, SparseVector result
    ) noexcept nogil
    cdef double pivot_from_row(self) noexcept nogil
    cdef void update(self, int position, double pivot) noexcept nogil
