cimport cython
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Doubles, Storage

@cython.final
cdef class Program(Storage):
    cdef readonly int rows, columns
    cdef double offset, largest_entry, smallest_nonzero
    cdef ColumnMatrix matrix
    cdef Doubles cost, lower, upper, row_lower, row_upper

    cdef void reserve(self, Py_ssize_t entries)
    cdef double lower_of(self, int variable) noexcept nogil
    cdef double upper_of(self, int variable) noexcept nogil
    cdef double cost_of(self, int variable) noexcept nogil
    cpdef double largest_bound(self)
    cpdef double largest_cost(self) noexcept nogil
    cpdef double largest_coefficient(self)
    cdef double leverage(self, int variable) noexcept nogil
    cpdef double smallest_entry(self)
    cpdef int columns_longer_than(self, int length)
    cpdef int crossed_variable(self)
    cpdef int crossed_row(self)
    cdef bint shares_matrix_with(self, Program other) noexcept

cpdef Program program_of(object problem, Program sibling=*)
cdef double _smallest_size(Doubles numbers, int count) noexcept nogil
cdef int _first_crossed(Doubles lower, Doubles upper, int count) noexcept nogil
