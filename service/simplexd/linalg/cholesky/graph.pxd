cimport cython
from simplexd.native.memory cimport Integers, Storage

@cython.final
cdef class Graph(Storage):
    cdef int size, entries, capacity
    cdef Integers start, neighbour

    cdef void reserve(self, int capacity)
