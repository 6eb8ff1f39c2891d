cimport cython
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport BASIC
from simplexd.native.arithmetic cimport abs, inf
from simplexd.proof.acceptance cimport has_right_sign
from simplexd.proof.verifier cimport Verifier
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.state.scaled_program cimport ScaledProgram

cdef double LARGEST_MAGNIFIED

@cython.locals(mends_values=bint)
cpdef Solution solve_magnified(Engine engine, Verifier verifier)
cdef Solution _claim(Solution found, str status, Solution farkas)
cdef double _violation(Verifier verifier, int variable) noexcept
cdef double _largest_violation(ScaledProgram scaled, Verifier verifier) noexcept
cdef bint _has_wrong_sign(Verifier verifier, int variable) noexcept
cdef double _largest_gain(ScaledProgram scaled, Verifier verifier) noexcept
@cython.locals(is_basic=bint, is_fixed=bint)
cdef void _shift(
    ScaledProgram scaled, Verifier verifier, int variable, bint mends_values, double factor
) noexcept
