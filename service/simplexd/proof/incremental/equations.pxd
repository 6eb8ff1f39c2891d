cimport cython
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, binary_exponent, inf, one_if, power_of_two
from simplexd.native.marks cimport Marks
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.proof.acceptance cimport CLEAR_SHARE
from simplexd.proof.basis_system cimport BOOSTED_EXPONENT
from simplexd.proof.decimals cimport tail_of
from simplexd.proof.refinement cimport (
    NOISE_FLOOR, NOISE_MARGIN, SETTLED_SHARE, SOLVED_SHARE, SOLVED_SHARE_OF_ALL
)
from simplexd.proof.sums cimport product_error, sum_error
from simplexd.simplex.state.vertex cimport Vertex

cdef int MOST_UPDATE_ROUNDS, EAGER_ROUNDS, CORRECTION_EXPONENT
cdef double EAGER_SHARE, PROBE_HEADROOM, PROBE_EXCESS

@cython.final
cdef class BasisEquations(Storage):
    cdef Doubles input_unit, output_unit, tail, high, low, probe, constant, constant_tail, target
    cdef Doubles target_tail, total, total_low, lost, terms, noise, probe_side
    cdef ColumnMatrix by_output, by_input
    cdef Vertex vertex
    cdef bint is_transposed
    cdef int inputs, outputs
    cdef Integers is_free, is_held, position
    cdef Marks changed_inputs, changed_outputs, unsummed, unprobed
    cdef SparseVector side, correction, probe_change
    cdef double scale, peak_scale, smallest_datum, amplification, entries_read

    cdef void hold_input(self, int index, double value) noexcept nogil
    cdef void free_input(self, int index) noexcept nogil
    cdef void set_input(self, int index, double high, double low) noexcept nogil
    cdef void hold_output(self, int index, double target) noexcept nogil
    cdef void free_output(self, int index) noexcept nogil
    cdef void set_constant(self, int index, double constant) noexcept nogil
    cdef double input_noise(self, int index) noexcept nogil
    cdef bint settle(self) noexcept nogil
    cdef void _note_datum(self, double scaled) noexcept nogil
    cdef void _mark_outputs_of(self, int index, Marks marks) noexcept nogil
    cdef void _sum(self, int output) noexcept nogil
    cdef bint _sums_clearly(self, int output) noexcept nogil
    cdef double _residual(self, int output) noexcept nogil
    cdef bint _is_unsolved(self, double share) noexcept nogil
    cdef bint _solve(self, SparseVector result, int exponent) noexcept nogil
    cdef void _correct(self) noexcept nogil
    cdef bint _update_probe(self) noexcept nogil
    cdef bint _is_noise_small(self) noexcept nogil

cdef double _largest_product(Doubles first, Doubles second, int size) noexcept nogil
