from simplexd.native.arithmetic cimport abs

cdef double ROUND_OFF

cdef bint at_most(double first, double second, double size) noexcept nogil
cdef double difference(double first, double second) noexcept nogil
