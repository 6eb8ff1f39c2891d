cimport cython
from simplexd.core.program cimport Program
from simplexd.core.states cimport AT_LOWER, AT_UPPER
from simplexd.native.arithmetic cimport abs
from simplexd.proof.grades cimport DOUBTFUL, PROVED, REFUTED, TOLERABLE
from simplexd.simplex.engine cimport suits_doubles

cdef double REFUTING_TOLERANCES, SNAP_SHARE, CLEAR_SHARE
cdef double WILD_COEFFICIENT, WILD_SPECK

cpdef bint needs_rationals(Program program) except -1
cdef int grade_of_residual(double residual, double tolerance) noexcept nogil
cdef int grade_of_value(double room, double noise, double bound, double tolerance) noexcept nogil
@cython.locals(is_near=bint)
cdef bint may_snap(double room, double bound, double cost, double objective) noexcept nogil
cdef bint has_right_sign(int state, double multiplier) noexcept nogil
cdef double allowed_error(double objective, double tolerance) noexcept nogil
