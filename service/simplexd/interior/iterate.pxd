cimport cython
from simplexd.interior.standard_form cimport StandardForm
from simplexd.native.memory cimport Doubles, Storage

@cython.final
cdef class Iterate(Storage):
    cdef int columns, nodes, end
    cdef Doubles unknown, distance, dual
    cdef double primal_step, dual_step

    cdef void copy_from(self, Iterate other) noexcept nogil
    cdef void take_from(self, Iterate other) noexcept nogil
