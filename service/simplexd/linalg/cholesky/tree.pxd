cimport cython
from simplexd.linalg.cholesky.graph cimport Graph
from simplexd.native.memory cimport Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef double TREE_WORK

@cython.final
cdef class EliminationTree(Storage):
    cdef Graph graph
    cdef WorkMeter meter
    cdef int size
    cdef Integers order, place, parent, height, ancestor, span, first_scratch, second_scratch
    cdef readonly double entries, operations

    cdef int grow(self, Integers order) except -1 nogil
    cdef int _find_parents(self) except -1 nogil
    cdef void _renumber(self) noexcept nogil
    cdef void _permute(self, Integers array, Integers number) noexcept nogil
    cdef int _count_entries(self) except -1 nogil
    cdef int _open_ancestor(self, int column) noexcept nogil
