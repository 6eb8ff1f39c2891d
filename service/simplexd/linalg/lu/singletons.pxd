cimport cython
from simplexd.linalg.lu.pivots cimport Pivots
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport abs, one_if
from simplexd.native.memory cimport Integers, Storage

@cython.final
cdef class Singletons(Storage):
    cdef ColumnMatrix matrix
    cdef Pivots pivots
    cdef int unit_count, waiting_count
    cdef Integers waiting, queue, column_count, row_count, row_start, row_columns

    cdef void eliminate(self, Integers basic) noexcept nogil
    cdef void _take_unit_columns(self, Integers basic) noexcept nogil
    cdef void _index_rows(self, Integers basic) noexcept nogil
    cdef void _take_column_singletons(self, Integers basic) noexcept nogil
    cdef void _take_row_singletons(self, Integers basic) noexcept nogil
    cdef void _pivot(self, int column, int source, int pivot_entry) noexcept nogil
