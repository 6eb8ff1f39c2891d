from simplexd.linalg.vector cimport SparseVector
from simplexd.native.memory cimport Storage
from simplexd.simplex.primal.ratio_test cimport PrimalRatioTest
from simplexd.simplex.state.costs cimport Costs
from simplexd.simplex.state.vertex cimport Vertex

cdef class ColumnRule(Storage):
    cdef Vertex vertex
    cdef Costs costs
    cdef PrimalRatioTest ratio_test
    cdef bint prices_on_demand, breaks_ties_by_index

    cdef int choose(self) except -2 nogil
    cdef void restart(self)
    cdef void reconsider_all(self) noexcept nogil
    cdef void reconsider(self, int variable) noexcept nogil
    cdef void reconsider_each(self, SparseVector changed) noexcept nogil
    cdef void before_exchange(self, int position, int entering, double pivot) noexcept nogil
    cdef int lowest_attractive(self) noexcept nogil
