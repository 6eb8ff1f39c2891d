cimport cython
from simplexd.native.arithmetic cimport abs, one_if, scrambled
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.presolve.lines cimport Lines
from simplexd.presolve.round_off cimport difference

cdef int PROBES

@cython.final
cdef class ParallelFinder(Storage):
    cdef Lines lines
    cdef int mask
    cdef Integers owner, key
    cdef Doubles dense
    cdef double factor

    cdef int find(self, int line) noexcept nogil
    cdef int _hash(self, int line) noexcept nogil
    cdef bint _matches(self, int line, int other) noexcept nogil
