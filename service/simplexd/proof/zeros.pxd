cimport cython
from libc.stdint cimport uint64_t
from simplexd.core.monitor cimport Monitor
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, BASIC
from simplexd.linalg.lu.factor cimport Factor
from simplexd.linalg.modular.factor cimport ModularFactor
from simplexd.native.memory cimport Doubles, Integers, Storage, Words
from simplexd.proof.decimals cimport Tails, residue_of, tail_of

cdef int FEW_UPDATES

@cython.final
cdef class ZeroTest(Storage):
    cdef Tails tails
    cdef Monitor monitor
    cdef Program program
    cdef Solution basis
    cdef Factor lu
    cdef ModularFactor factor
    cdef int columns, rows, entering
    cdef long long seed, field_seed
    cdef Integers lu_basic, slot, is_converted
    cdef Doubles weights, resting, cost
    cdef Words values, duals, right_side, cost_residue
    cdef bint is_current, has_values, has_duals, has_costs

    @cython.locals(is_same=bint)
    cpdef inherit(self, ZeroTest old, object old_columns)
    cdef void begin(self, Program program, Solution basis, Factor lu, Integers basic)
    cdef void ask_about_edge(self, int entering) noexcept
    cdef void ask_about_farkas_vector(self, Doubles weights) noexcept
    cdef bint is_at(self, int variable, double number) except -1
    cdef bint has_zero_multiplier(self, int variable) except -1
    cdef bint _finds_values(self) except -1
    cdef uint64_t _residue(self, double number) except? 0
    cdef uint64_t _cost(self, int variable) except? 0
    cdef void _update_right_side(self)
    cdef void _rest(self, int first, int count, Integers state, Doubles lower, Doubles upper)
    @cython.locals(side=uint64_t)
    cdef bint _finds_duals(self) except -1
    cdef void _convert_column(self, int variable)
    cdef bint _follows_basis(self) except -1
    cdef void _start_field(self)
    @cython.locals(changes=int, slot=int)
    cdef bint _updates_factors(self) except -1
    cdef int _slot_to_free(self, Words column) noexcept
    cdef bint _factorises(self) except -1
