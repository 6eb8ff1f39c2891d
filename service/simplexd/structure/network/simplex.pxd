cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution, slack_solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, BASIC
from simplexd.native.arithmetic cimport abs, inf, sqrt
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.structure.network.arcs cimport Arcs, RowFactors
from simplexd.structure.network.spanning_tree cimport SpanningTree

cdef double POTENTIAL_ERROR, BLOCK_FACTOR, ARC_WORK, TREE_NODE_WORK

@cython.final
cdef class NetworkSimplex(Storage):
    cdef Monitor monitor
    cdef Arcs arcs
    cdef int count, block, next_arc
    cdef SpanningTree tree
    cdef Doubles flow
    cdef Integers direction
    cdef double tolerance

    cpdef Solution find_basis(self)
    @cython.locals(fits=bint)
    cdef void _build_first_tree(self) noexcept nogil
    cdef int _price(self) noexcept nogil
    @cython.locals(rises=bint)
    cdef bint _pivots(self, int entering) except -1 nogil
    cdef double _room(self, int arc, int origin) noexcept nogil
    cdef int _push(self, int node, int apex, double amount) noexcept nogil
    @cython.locals(is_full=bint)
    cdef int _swap(self, int entering, int top, int inner, int apex) noexcept nogil
    @cython.locals(program=Program, basis=Solution)
    cdef Solution _basis(self)
