cimport cython
from simplexd.formats.assembly cimport Assembly
from simplexd.formats.mps.bounds cimport BoundTable, RowValues
from simplexd.formats.mps.line cimport DOLLAR, MpsLine, code_of
from simplexd.formats.text.buffer cimport TextBuffer
from simplexd.formats.text.names cimport NameTable
from simplexd.linalg.triplets cimport Triplets
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Integers, Storage
from simplexd.native.signals cimport run_signal_handlers

cdef int FREE, AT_MOST, AT_LEAST, EQUAL, STAR

@cython.final
cdef class MpsReader(Storage):
    cdef MpsLine line
    cdef bint fixed, in_integer_block, bounds_may_add, has_trailer, has_negated_costs
    cdef bint is_from_lp_solve
    cdef int rank, section_rank, column
    cdef set marked
    cdef str section, name, sense, commented_sense, objective_name
    cdef list warnings
    cdef object integrality, limits, positions
    cdef NameTable rows, columns
    cdef Triplets declarations, entries
    cdef Integers entry_lines
    cdef RowValues rhs, ranges
    cdef BoundTable bounds

    cdef bint _read_comment(self) except -1
    cdef bint _read_header(self) except -1
    cdef void _read_data(self)
    cdef void _read_row(self)
    cdef void _read_entries(self)
    cdef void _refuse_repeats(self)
    cdef int _objective_row(self) except -2
    cdef tuple _sides(self, int row)
