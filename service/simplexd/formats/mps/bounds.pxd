cimport cython
from simplexd.formats.mps.line cimport MpsLine, code_of
from simplexd.formats.text.names cimport NameTable
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Doubles, Integers, Storage

cdef int SETS_LOWER, SETS_UPPER, HAS_VALUE, IS_INTEGER, IS_BINARY
cdef dict BOUND_TYPES

cdef class NamedSets(Storage):
    cdef str section
    cdef MpsLine line
    cdef list warnings
    cdef NameTable sets
    cdef bint last_counted

    cdef bint counts(self, int field) except -1

cdef class RowValues(NamedSets):
    cdef NameTable rows
    cdef Doubles value
    cdef Integers given_on, start, end
    cdef dict long_numbers

    cdef void read(self)
    cdef double far_side(self, int row, double near_side, double sign) except? -1.0

cdef class BoundTable(NamedSets):
    cdef NameTable columns
    cdef object integrality, positions
    cdef Doubles value
    cdef Integers given_on, given_by
    cdef bint may_add, has_met_stranger
    cdef int declared, room

    @cython.locals(effect=int, lower=double, upper=double)
    cdef void read(self)
    cdef int _column(self, int field) except -1
    cdef bint _names_set(self, int effect) noexcept
    cdef void _set(self, int place, double value, int effect)
    cdef tuple bounds(self, set marked)
