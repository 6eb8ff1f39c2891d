cimport cython
from simplexd.formats.assembly cimport Assembly
from simplexd.formats.text.buffer cimport TextBuffer
from simplexd.formats.text.names cimport FETCHED_AT_ONCE, NameTable
from simplexd.linalg.triplets cimport Triplets
from simplexd.native.memory cimport Storage

@cython.final
cdef class Mentions(Storage):
    cdef Triplets entries
    cdef list names
    cdef Py_ssize_t length

    @cython.locals(joined=bytes, name=str, is_ascii=bint)
    cpdef add(self, int row, object names, object values)
    cpdef list columns(self, int first, int count)
    cpdef int variables_before(self, int end)
    cpdef int first_row_of(self, int column)
