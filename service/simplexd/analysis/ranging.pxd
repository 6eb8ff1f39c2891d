cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Doubles, Storage
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.vertex cimport Vertex

cdef double SMALLEST_ENTRY

@cython.final
cdef class Ranger(Storage):
    cdef Program program
    cdef Solution optimum
    cdef ScaledProgram scaled
    cdef Vertex vertex
    cdef Doubles ends
    cdef double fall, rise

    cdef void _write(self, int variable, double low, double high) noexcept nogil
    cdef double _unit(self, int variable) noexcept nogil
    cdef double _value(self, int variable) noexcept nogil
    cdef void _limit(self, double room, double rate) noexcept nogil
    cdef void _range_nonbasic_cost(self, int column, int state) noexcept nogil
    cdef void _range_basic_cost(self, int position) noexcept
    cdef void _range_held_side(self, int row) noexcept
    cdef void _range_loose_side(self, int row) noexcept nogil
