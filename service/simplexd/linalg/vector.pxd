cimport cython
from simplexd.native.arithmetic cimport abs, one_if
from simplexd.native.memory cimport Doubles, Integers, Storage

cdef double DENSITY_MEMORY

@cython.final
cdef class SparseVector(Storage):
    cdef int size, count
    cdef double density
    cdef Integers index
    cdef Doubles value

    cdef void append(self, int index, double value) noexcept nogil
    cdef double find(self, int index) noexcept nogil
    cdef double squared_norm(self) noexcept nogil
    cdef double largest_magnitude(self) noexcept nogil
    cdef int largest_index(self) noexcept nogil
    cdef void scale(self, double factor) noexcept nogil
    cdef void add_to(self, Doubles dense, double multiplier) noexcept nogil
    cdef void scatter(self, Doubles dense) noexcept nogil
    cdef void gather(self, Doubles dense) noexcept nogil
    cdef void unscatter(self, Doubles dense) noexcept nogil
    cdef void record_density(self) noexcept nogil
