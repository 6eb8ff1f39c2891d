cimport cython
from simplexd.core.states cimport AT_LOWER, AT_UPPER
from simplexd.native.arithmetic cimport inf, one_if, scrambled, sqrt
from simplexd.native.heap cimport Heap
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex

cdef int SAMPLE_SIZE
cdef double COLUMNS_PER_ROW, SMALLEST_SET, FIRST_SET_SHARE, LARGEST_SET_SHARE, MISSED_SHARE
cdef double SET_GROWTH, SET_SHRINKAGE, FAST_SHRINKAGE, PRICE_SHARE, PRICE_PASSES, ARTIFICIAL_RANGE
cdef double BOX_GROWTH, WIDEST_BOX

@cython.final
cdef class Sifting(Storage):
    cdef Vertex vertex
    cdef Values values
    cdef int columns, left_out_count, boxed_count
    cdef double least_size, size, work_mark, price_mark
    cdef bint is_on
    cdef Integers left_out, boxed
    cdef Doubles inverse_length, by_row
    cdef Heap sample
    cdef long long pivot_mark

    @cython.locals(is_too_small=bint)
    cdef void take_back(self) noexcept nogil
    cdef void _box(self, int column, double width) noexcept nogil
    cdef void _unbox(self, bint is_final) noexcept nogil
    cdef void sift(self, bint needs_all_columns) noexcept nogil
    cdef void _consider_starting(self) noexcept nogil
    cdef double _score(self, int column) noexcept nogil
    @cython.locals(differs=bint)
    cdef bint stop(self) noexcept nogil

cdef bint is_wide(Vertex vertex) noexcept nogil
cdef double _least_set(Vertex vertex) noexcept nogil
