cimport cython
from simplexd.linalg.arithmetic cimport inf
from simplexd.linalg.memory cimport Doubles, Integers, Storage
from simplexd.linalg.vector cimport SparseVector

@cython.final
cdef class Leaderboard(Storage):
    cdef int size, shift, blocks
    cdef bint all_unknown
    cdef Doubles score, lead
    cdef Integers leader

    cdef void report_all(self) noexcept nogil
    cdef void report(self, int index) noexcept nogil
    cdef void report_each(self, SparseVector changed) noexcept nogil
    cdef int winner(self) noexcept nogil
    cdef void _measure(self, int block) noexcept nogil
