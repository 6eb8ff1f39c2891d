cimport cython
from simplexd.linalg.triplets cimport Triplets
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Integers, Storage

cdef double NO_BOUND, SUSPECT_SPREAD

@cython.final
cdef class Assembly(Storage):
    cdef Triplets entries
    cdef bint is_valid

    cpdef int count(self)
    cdef void add(self, int row, int column, double value)
    @cython.locals(values=list)
    cpdef add_dense(self, int first_row, list rows)
    @cython.locals(height=Py_ssize_t, width=Py_ssize_t)
    cpdef add_dense_array(self, int first_row, object array)
    cpdef add_lists(self, int first_row, list rows, list columns, list values)
    @cython.locals(value=double, is_array=bint)
    cdef object _vector(self, object given, double absent)
    cdef void _sort(self, int rows, int columns, dict fields)
    cdef bint _is_in_column_order(self) noexcept
    cdef void _sort_by(self, Integers key, int size)
    cdef void _note_spread(self, list warnings)
