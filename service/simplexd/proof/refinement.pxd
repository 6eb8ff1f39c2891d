cimport cython
from simplexd.core.program cimport Program
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Doubles, Storage
from simplexd.native.random_stream cimport RandomStream
from simplexd.proof.basis_system cimport BasisSystem
from simplexd.proof.sums cimport sum_error

cdef int MOST_CORRECTIONS, DATA_PROBES
cdef double SOLVED_SHARE, SOLVED_SHARE_OF_ALL, NOISE_FLOOR, NOISE_MARGIN, SETTLED_SHARE
cdef double DATA_ROUND_OFF, DATA_MARGIN, DEEPEST_SHARE, LEAST_NOISE

cdef class Refinement(Storage):
    cdef BasisSystem system
    cdef Program program
    cdef ColumnMatrix matrix
    cdef RandomStream random
    cdef bint is_transposed, is_settled, knows_uncertainty
    cdef Doubles high, low, noise, uncertainty, residual, terms, step
    cdef double amplification

    cdef void measure_residuals(self) noexcept nogil
    cdef bint is_exact_zero(self, int variable) except -1
    @cython.locals(unsolved=int)
    cdef void refine_small_numbers(self)
    cdef void keep_computed_terms(self)
    @cython.locals(is_done=bint)
    cdef int refine(self) except -1 nogil
    @cython.final
    cdef int _unknown(self, int index) noexcept nogil
    cdef void _correct(self) noexcept nogil
    cdef void _probe(self, double floor, double margin) noexcept nogil
    cdef void _estimate_noise(self, double scale) noexcept nogil
    cdef void measure_uncertainty(self)
    @cython.final
    cdef bint may_be_round_off(self, double size, double noise) noexcept nogil
