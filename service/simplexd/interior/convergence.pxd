cimport cython
from simplexd.interior.directions cimport Directions
from simplexd.interior.iterate cimport Iterate
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Doubles, Storage

cdef int FEW_UNDECIDED, PATIENCE, NEAR_PATIENCE
cdef double NEAR_ERROR, DECIDED, ACCURATE_ERROR, USABLE_ERROR, SPENT_RESIDUAL, SPENT_GAP, DIVERGENCE

@cython.final
cdef class Convergence(Storage):
    cdef Directions directions
    cdef Iterate point, best
    cdef double best_error, least_gap
    cdef Doubles mark
    cdef int idle

    cdef bint is_over(self) noexcept nogil
    cdef bint is_usable(self) noexcept nogil
    cdef void _note(self, int measure, double size, double spent) noexcept nogil
    cdef int _undecided(self) noexcept nogil
