cimport cython
from simplexd.linalg.cholesky.panels cimport Panels
from simplexd.native.arithmetic cimport inf
from simplexd.native.memory cimport Doubles, Integers, Storage

cdef int TOP, LIMITS_TRIED
cdef double PANEL_WEIGHT, SMALLEST_HALVED, LIMIT_SHARE

@cython.final
cdef class Halves(Storage):
    cdef Panels panels
    cdef int count
    cdef Integers begin, part
    cdef Doubles subtree

    cdef double _weight(self, int panel) noexcept nogil
    cdef double _weigh(self) noexcept nogil
    cdef double _split(self, double limit, double total) noexcept nogil
