cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport BASIC
from simplexd.native.arithmetic cimport inf, one_if
from simplexd.native.bits cimport lowest_bit, word_count
from simplexd.native.memory cimport Integers, Storage
from simplexd.presolve.packed_matrix cimport PackedMatrix
from simplexd.presolve.records cimport PostsolveStack
from simplexd.presolve.rule cimport PresolveRule, state_for
from simplexd.presolve.working cimport WorkingModel

cdef int TINY_ENTRIES
cdef double EXAMINING_WORK, RULE_BUDGET

cpdef bint is_worth_presolving(Program program) except -1

@cython.final
cdef class Presolver(Storage):
    cdef Program program, reduced_program
    cdef Monitor monitor
    cdef WorkingModel model
    cdef PostsolveStack stack
    cdef list rules, group_ends
    cdef int place, first_group_end
    cdef double budget
    cdef long long reductions
    cdef Integers row_origin, column_origin

    @cython.locals(rule=PresolveRule, is_spent=bint)
    cpdef Program reduce(self)
    @cython.locals(rule=PresolveRule)
    cdef void _sweep(self, int number)
    @cython.locals(rule=PresolveRule)
    cdef void _tell_rules(self, PackedMatrix vectors)
    cdef bint _examine_pending(self, PresolveRule rule, int number) except -1 nogil
    cdef bint _has_room(self) noexcept nogil
    cdef Program _reduced_program(self)
    @cython.locals(solution=Solution, farkas=Solution)
    cpdef Solution restore(self, Solution reduced)
    @cython.locals(rule=PresolveRule)
    cdef Solution _undo_all(self, Solution reduced, bint has_basis)
