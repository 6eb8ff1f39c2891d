cimport cython
from simplexd.native.arithmetic cimport abs, fused_multiply_subtract, has_fused_multiply
from simplexd.native.memory cimport Doubles, Storage

cdef double sum_error(double first, double second, double total) noexcept nogil
cdef double upper_half(double number) noexcept nogil
cdef double product_error(double first, double second, double product) noexcept nogil

@cython.final
cdef class Sums(Storage):
    cdef int size
    cdef Doubles high, low, terms

    cdef void clear(self, int index) noexcept nogil
    cdef void copy_from(self, Sums other) noexcept nogil
    cdef void add(self, int index, double high, double low) noexcept nogil
    cdef void add_product(
        self, int index, double factor, double tail, double high, double low
    ) noexcept nogil
    cdef double value(self, int index) noexcept nogil
    cdef double remainder(self, int index) noexcept nogil
