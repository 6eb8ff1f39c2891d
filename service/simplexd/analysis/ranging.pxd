cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.native.arithmetic cimport inf
from simplexd.native.memory cimport Storage
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex

cdef double NOISE

@cython.final
cdef class Ranger(Storage):
    cdef Program program
    cdef ScaledProgram scaled
    cdef Vertex vertex
    cdef Values values
    cdef double fall, rise

    cdef double _side(self, int row, int slack_state) noexcept nogil
    cdef void _limit(self, double room, double rate) noexcept nogil
    cdef void _limit_by_reduced_cost(self, int variable, double rate) noexcept nogil
    cdef void _limit_basic_cost(self, int position) noexcept nogil
    cdef int _limit_loose_side(self, int position) noexcept nogil
    cdef void _limit_held_side(self, int slack) noexcept nogil
