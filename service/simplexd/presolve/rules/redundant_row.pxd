from simplexd.native.arithmetic cimport inf
from simplexd.presolve.activities cimport Activities
from simplexd.presolve.records cimport PostsolveStack
from simplexd.presolve.round_off cimport at_most
from simplexd.presolve.rule cimport PresolveRule
from simplexd.presolve.working cimport WorkingModel

cdef class RedundantRow(PresolveRule):
    cdef Activities activities

    cdef bint examine(self, int row) noexcept nogil
