cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, BASIC, mirrored
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport abs, inf, nan, one_if
from simplexd.native.comparing cimport next_integer_difference
from simplexd.native.marks cimport Marks
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.proof.decimals cimport Tails, tail_of
from simplexd.proof.acceptance cimport SNAP_SHARE, allowed_error, grade_of_value, has_right_sign
from simplexd.proof.grades cimport PROVED
from simplexd.proof.refinement cimport NOISE_FLOOR
from simplexd.proof.incremental.equations cimport BasisEquations
from simplexd.proof.sums cimport Sums
from simplexd.proof.zeros cimport ZeroTest
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.state.vertex cimport Vertex

cdef int PART_COLUMNS
cdef double GUESS_SHARE, LEAST_GUESS, MOST_SHRINKAGE, DECIMAL_SHARE

@cython.final
cdef class IncrementalVerifier(Storage):
    cdef double huge_bound, feasibility_tolerance, optimality_tolerance
    cdef Vertex vertex
    cdef Program program
    cdef int columns, variables
    cdef ColumnMatrix by_row
    cdef BasisEquations point, duals
    cdef Solution answer
    cdef Doubles lower, upper, share, part_noise
    cdef Integers state
    cdef Marks differing, changed_parts
    cdef Sums parts
    cdef double objective, measured, amplification
    cdef ZeroTest zeros
    cdef bint is_feasible, has_new_values, has_new_duals
    cdef readonly bint is_spoilt

    cdef void _transpose(self, ColumnMatrix matrix, Tails tails)
    @cython.locals(is_proved=bint)
    cpdef object verdict(self, Program program, object plan)
    cdef void _take_tolerances(self, double feasibility, double optimality) noexcept nogil
    cdef bint _takes_changes(self) noexcept nogil
    cdef void _find_changed_variables(self) noexcept nogil
    @cython.locals(is_new=bint)
    cdef bint _takes_variable(self, int variable) noexcept nogil
    cdef bint _settles(self) noexcept nogil
    cdef bint _holds_bounds(self) noexcept nogil
    @cython.locals(is_nearer_lower=bint)
    cdef double _held_to_bounds(
        self, int variable, double high, double low, double noise
    ) noexcept nogil
    @cython.locals(is_on_bound=bint, is_fixed=bint)
    cdef bint _has_exact_zeros(self) except -1
    cdef void _measure_row(self, int row) noexcept nogil
    @cython.locals(is_zero=bint)
    cdef bint _holds_signs(self) noexcept nogil
    cdef bint _is_right(self, int variable, double multiplier, double noise) noexcept nogil
    @cython.locals(total=Sums)
    cdef bint _knows_objective(self) except -1
    cdef void _sum_part(self, int part) noexcept nogil

cdef void _guess(BasisEquations equations, int index, double scaled, double unit) noexcept nogil
