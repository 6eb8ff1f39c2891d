cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport BASIC
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.random_stream cimport RandomStream
from simplexd.proof.acceptance cimport (
    allowed_error, grade_of_residual, grade_of_value, has_right_sign, may_snap
)
from simplexd.proof.basis_system cimport BasisSystem
from simplexd.proof.decimals cimport is_computed, tail_of
from simplexd.proof.grades cimport DOUBTFUL, PROVED, REFUTED, TOLERABLE
from simplexd.proof.refined_duals cimport RefinedDuals
from simplexd.proof.refined_point cimport RefinedPoint
from simplexd.proof.refinement cimport DATA_ROUND_OFF, NOISE_FLOOR
from simplexd.proof.sums cimport Sums

cdef double REFUTING_SHARE, DOUBLE_SPACING, TAME_AMPLIFICATION

@cython.final
cdef class Verifier(Storage):
    cdef BasisSystem system
    cdef Program program
    cdef RandomStream random
    cdef RefinedPoint point
    cdef RefinedDuals duals
    cdef Integers is_violated
    cdef double feasibility_tolerance, optimality_tolerance
    cdef bint has_point
    cdef readonly Solution answer
    cdef readonly int grade, doubted
    cdef readonly str doubt
    cdef readonly bint has_violations, has_undecided_values, has_wrong_signs, is_settled
    cdef readonly double doubt_size, objective, primal, dual, gap, amplification, contradiction

    cpdef verify(self, str status)
    cdef void _doubt(self, int grade, str text, int variable, double size)
    cdef bint _accept_as_settled(self, bint is_settled) except -1
    cdef bint check_point(self) except -1
    cdef double _sum_objective(self) except? -1.0
    cdef bint _decides_values(self, RefinedPoint point, Doubles lower, Doubles upper) except -1
    cdef bint _decides_multipliers(self) except -1
    cdef void _hold_to_bound(self, int variable, double bound, double inward)
    cdef bint _is_round_off(self, int variable, double bound, double distance) except -1
    cdef void _check_duals(self)
    @cython.locals(is_right=bint)
    cdef void _hold_to_sign(self, int variable, int state)
    @cython.locals(may_rise=bint)
    cdef void _check_ray(self)
    @cython.locals(duals=RefinedDuals)
    cdef void _check_farkas_vector(self)
