cimport cython
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, BASIC
from simplexd.native.arithmetic cimport abs, inf
from simplexd.proof.judge cimport Judge
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.state.scaled_program cimport ScaledProgram

cdef double LARGEST_MAGNIFIED

@cython.locals(mends_values=bint)
cpdef Solution solve_magnified(Engine engine, Judge judge)
cdef Solution _claim(Solution found, str status, Solution farkas)
cdef double _violation(Judge judge, int quantity) noexcept
cdef double _largest_violation(ScaledProgram scaled, Judge judge) noexcept
cdef bint _has_wrong_sign(Judge judge, int quantity) noexcept
cdef double _largest_gain(ScaledProgram scaled, Judge judge) noexcept
@cython.locals(is_basic=bint, is_fixed=bint)
cdef void _shift(
    ScaledProgram scaled, Judge judge, int quantity, bint mends_values, double factor
) noexcept
