cimport cython
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport one_if
from simplexd.simplex.primal.pricing.rule cimport ColumnRule
from simplexd.simplex.state.costs cimport Costs
from simplexd.simplex.state.vertex cimport Vertex

@cython.final
cdef class Composite:
    cdef Vertex vertex
    cdef Costs costs
    cdef ColumnRule rule
    cdef int violated
    cdef SparseVector changes

    cdef void set_costs(self) noexcept nogil
    cdef double _cost_at(self, int position) noexcept nogil
    cdef void follow_step(self) noexcept nogil
