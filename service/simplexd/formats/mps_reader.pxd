cimport cython
from simplexd.formats.mps_bounds cimport BoundTable, RowValues, read_number

@cython.final
cdef class MpsReader:
    cdef bint fixed, in_integer_block
    cdef int line
    cdef str section, name, sense, commented_sense, objective_name, column_name
    cdef dict row_numbers, row_lines, column_numbers
    cdef list warnings, row_kinds, free_rows, recent, recent_values
    cdef object limits, integrality, column, places, values
    cdef RowValues rhs, ranges
    cdef BoundTable bounds

    @cython.locals(fields=list, first=str)
    cdef object _read_line(self, str line)
    cdef object _read_row(self, list fields)
    @cython.locals(name=str)
    cdef object _read_entries(self, list fields)
    cdef object _add_entry(self, str row_name, str token)
