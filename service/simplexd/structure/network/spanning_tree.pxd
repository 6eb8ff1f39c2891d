cimport cython
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class SpanningTree(Storage):
    cdef Integers parent, arc, size, following, preceding, listed, place
    cdef Doubles potential

    cdef void _link(self, int node, int following) noexcept nogil
    cdef int meeting_point(self, int first, int second) noexcept nogil
    cdef int move_subtree(
        self, int top, int inner, int outer, int arc, int apex, double shift
    ) noexcept nogil
    cdef void _add_to_sizes(self, int node, int apex, int amount) noexcept nogil
