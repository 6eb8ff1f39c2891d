cimport cython
from simplexd.core.states cimport AT_ZERO, BASIC
from simplexd.native.arithmetic cimport abs, inf, one_if, sqrt
from simplexd.simplex.state.costs cimport Costs
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex

cdef double FREE_BOUND, PERTURBATION

@cython.final
cdef class DualFeasibility:
    cdef Vertex vertex
    cdef ScaledProgram scaled
    cdef Values values
    cdef Costs costs

    cdef bint needs_phase_one(self) noexcept nogil
    @cython.locals(has_lower=bint, has_upper=bint)
    cdef void use_phase_one_bounds(self) noexcept nogil
    cdef bint enforce(self) noexcept nogil
    cdef void perturb(self) noexcept nogil
