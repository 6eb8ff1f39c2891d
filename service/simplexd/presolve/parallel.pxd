cimport cython
from simplexd.native.arithmetic cimport abs, one_if, scrambled
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.presolve.packed_matrix cimport PackedMatrix
from simplexd.presolve.round_off cimport difference

cdef int PROBES

@cython.final
cdef class ParallelFinder(Storage):
    cdef PackedMatrix vectors
    cdef int mask
    cdef Integers owner, key
    cdef Doubles dense
    cdef double factor

    cdef int find(self, int major) noexcept nogil
    cdef int _hash(self, int major) noexcept nogil
    cdef bint _matches(self, int major, int other) noexcept nogil
