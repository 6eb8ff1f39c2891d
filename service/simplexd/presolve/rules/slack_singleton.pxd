from simplexd.core.solution cimport Solution
from simplexd.core.states cimport BASIC
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.presolve.merging cimport Merging
from simplexd.presolve.records cimport PostsolveStack, Record
from simplexd.presolve.round_off cimport difference
from simplexd.presolve.rule cimport PresolveRule, state_for
from simplexd.presolve.working cimport WorkingModel

cdef double SLACK_SHARE
cdef int LONGEST_INEQUALITY

cdef class SlackRecord(Record):
    cdef int row, column, entries, is_equation
    cdef double dual

    cdef void transfer(self) noexcept nogil

cdef class SlackSingleton(PresolveRule):
    cdef Merging merging
    cdef SlackRecord record

    cdef bint _spoils_start(self, int row, int chosen) noexcept nogil
    cdef int _is_dual_infeasible(self, int column, double cost) noexcept nogil
    cdef void _absorb(self, int row, int column, double coefficient) noexcept nogil
    cdef bint examine(self, int row) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
