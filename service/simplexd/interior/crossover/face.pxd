cimport cython
from simplexd.interior.iterate cimport Iterate
from simplexd.interior.standard_form cimport StandardForm
from simplexd.native.arithmetic cimport inf
from simplexd.native.memory cimport Doubles, Storage
from simplexd.simplex.state.scaled_program cimport ScaledProgram

@cython.final
cdef class FacePoint(Storage):
    cdef ScaledProgram scaled
    cdef int count
    cdef Doubles value, reduced, weight, dual

    cdef void _take_fixed(self, Iterate point) noexcept nogil
    cdef void _take(self, StandardForm form, Iterate point, int column) noexcept nogil
    cdef bint is_inside(self, int variable) noexcept nogil
