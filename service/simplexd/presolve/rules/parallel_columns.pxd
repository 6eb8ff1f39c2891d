from simplexd.core.solution cimport Solution
from simplexd.core.states cimport BASIC
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.presolve.merging cimport Merging
from simplexd.presolve.parallel cimport ParallelFinder
from simplexd.presolve.records cimport PostsolveStack, Record
from simplexd.presolve.round_off cimport difference
from simplexd.presolve.rule cimport state_for
from simplexd.presolve.rules.fixed_column cimport FixedColumn
from simplexd.presolve.working cimport WorkingModel

cdef class ParallelColumnRecord(Record):
    cdef int kept, column

    cdef void transfer(self) noexcept nogil

cdef class ParallelColumns(FixedColumn):
    cdef ParallelFinder finder
    cdef Merging merging
    cdef ParallelColumnRecord record

    cdef bint _dominates(self, int better, int worse, double factor, double excess) noexcept nogil
    cdef void _merge(self, int kept, int column, double factor) noexcept nogil
    cdef bint examine(self, int column) noexcept nogil
    cdef void undo(self, Solution solution) noexcept nogil
