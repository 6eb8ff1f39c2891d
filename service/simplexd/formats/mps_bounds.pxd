cimport cython

cpdef double read_number(str token, int line) except? -1.0

cdef class NamedSets:
    cdef str section, chosen
    cdef list warnings
    cdef bint has_warned

    cdef bint counts(self, str set_name) except -1

@cython.final
cdef class RowValues(NamedSets):
    cdef dict values, lines, long_numbers

    cdef object read(self, list fields, dict row_numbers, int line)
    cdef tuple row_bounds(self, list row_kinds, RowValues ranges)

@cython.final
cdef class BoundTable(NamedSets):
    cdef dict column_numbers, lower, upper, lines
    cdef object integrality

    @cython.locals(kind=str, lines=dict)
    cdef object read(self, list fields, int line)
    cdef object _apply(self, str kind, object column, double value)
