cimport cython
from simplexd.linalg.cholesky.graph cimport Graph
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport one_if
from simplexd.native.memory cimport Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef int SINGLE, LEAF, DENSE_LEAF, DENSE_NODE, SHORTEST_DENSE_LEAF
cdef double LONG_SHARE, DENSE_LEAF_SHARE, PAIR_WORK

@cython.final
cdef class Partition(Storage):
    cdef ColumnMatrix adjacency
    cdef int columns, nodes, dense_targets
    cdef readonly bint by_rows
    cdef Integers role, core, is_dense_target, seen
    cdef readonly int size, dense_leaves
    cdef readonly double pairs

    cdef int length(self, int node) noexcept nogil
    cdef void _choose_leaves(self) noexcept nogil
    cdef int _count_longer(self, int length) noexcept nogil
    cdef void _number_core(self) noexcept nogil
    @cython.locals(graph=Graph)
    cdef Graph graph(self, double most_entries, WorkMeter meter)
    cdef double _list_neighbours(self, Graph graph, int number) noexcept nogil
    cdef void _join(self, Graph graph, int number, int other) noexcept nogil

@cython.locals(adjacency=ColumnMatrix)
cdef ColumnMatrix adjacency_of(ColumnMatrix matrix)
