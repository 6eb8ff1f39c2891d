cimport cython
from simplexd.formats.assembly cimport Assembly
from simplexd.formats.lp.scanner cimport Scanner
from simplexd.formats.text.names cimport FETCHED_AT_ONCE, NameTable
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Doubles, Integers
from simplexd.native.signals cimport run_signal_handlers

cdef int _OBJECTIVE

@cython.final
cdef class LpReader:
    cdef Scanner scanner
    cdef Assembly assembly
    cdef object integrality, limits, positions
    cdef bint is_from_cbc
    cdef list warnings, row_names, row_lower, row_upper, wrapped_lines
    cdef NameTable variables
    cdef int waiting, wrap, value_start, value_end
    cdef Integers starts, ends
    cdef Doubles values
    cdef dict cost, lower, upper
    cdef str rebounded
    cdef long long terms

    @cython.locals(constant=double, value=double, has_sign=bint, has_number=bint)
    cdef double _read_expression(self, int row) except? -1.0
    cdef bint _is_at_variable(self, bint inside_term) except -1
    cdef bint _is_outer_infinity(self) except -1
    cdef double _read_signs(self) except? 0.0
    cdef int _column(self) except -1
    cdef void _add_term(self, int row, double value)
    cdef void _enter_terms(self, int row)
    cdef str _read_relation(self)
    cdef double _read_value(self) except? -1.0
    cdef double _read_right_side(self) except? -1.0
    cdef double _read_side(self, str kind, int index, str relation) except? -1.0
    cdef void _note_value(self, str kind, int index, str relation, double value)
    cdef void _read_constraint(self)
    cdef void _read_bound(self)
    cdef void _set_bound(self, dict bounds, object column, double value, str name)
