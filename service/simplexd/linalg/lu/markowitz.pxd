cimport cython
from simplexd.linalg.lu.dense cimport DenseBlock
from simplexd.linalg.lu.pivots cimport Pivots
from simplexd.linalg.lu.singletons cimport Singletons
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.linalg.thresholds cimport NEGLIGIBLE
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef double DENSE_WORK
cdef int SEARCH_LIMIT, FILL_ROOM, SMALLEST_DENSE_BLOCK
cdef double DENSE_SHARE, FIRST_THRESHOLD, LAST_THRESHOLD

@cython.final
cdef class ActivePattern(Storage):
    cdef int end, used
    cdef Py_ssize_t capacity
    cdef Integers start, count, room, first, following, preceding, index

    cdef void clear(self, int longest) noexcept nogil
    cdef void place(self, int major, int room) noexcept nogil
    cdef void link(self, int major) noexcept nogil
    cdef int set_aside(self, int major) noexcept nogil
    cdef void _insert(self, int major, int count) noexcept nogil
    cdef void unlink(self, int major) noexcept nogil
    cdef int find(self, int major, int index) noexcept nogil
    cdef void append(self, int major, int index) noexcept nogil
    cdef int remove(self, int major, int index) noexcept nogil

@cython.final
cdef class Markowitz(Storage):
    cdef ColumnMatrix matrix
    cdef Pivots pivots
    cdef WorkMeter meter
    cdef ActivePattern rows, columns
    cdef double threshold, work
    cdef Doubles value, largest, multiplier
    cdef Integers seen
    cdef Py_ssize_t entries, room_wanted
    cdef int visit, pivot_row, pivot_column

    cdef void eliminate(self, Integers basic, Singletons singletons, int basic_entries)
    cdef void raise_threshold(self) noexcept nogil
    cdef void _reserve(self, Py_ssize_t more)
    cdef void _load(self, Integers basic, Singletons singletons) noexcept nogil
    cdef bint _is_dense(self) noexcept nogil
    @cython.locals(height=Py_ssize_t)
    cdef bint _take_sparse_pivots(self) except -1 nogil
    cdef bint _search(self) noexcept nogil
    cdef double _take_entry(self, int row, int column) noexcept nogil
    cdef void _pivot(self, int pivot_row, int pivot_column) noexcept nogil
    cdef void _update_column(self, int column, double factor, int first_multiplier) noexcept nogil
    @cython.locals(size=Py_ssize_t, block=DenseBlock)
    cdef void _finish_densely(self)
