from simplexd.presolve.records cimport Records
from simplexd.presolve.reduction cimport Reduction, state_through
from simplexd.presolve.tightening cimport Tightening, rests_on
from simplexd.presolve.working cimport WorkingModel
from simplexd.simplex.program cimport Solution

cdef class SingletonRow(Reduction):
    cdef Tightening bounds

    cdef bint examine(self, int line) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
