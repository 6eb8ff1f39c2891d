from simplexd.interior.standard_form cimport StandardForm
from simplexd.native.helper_task cimport HelperTask, Halved, cut
from simplexd.native.memory cimport Doubles

cdef int TALLIES

cdef class VectorKernels(Halved):
    cdef StandardForm form
    cdef int columns, boxed
    cdef Doubles tally

    cdef void over_columns(self, int tallies, int begin, int end) noexcept nogil
    cdef void over_pairs(self, int tallies, int begin, int end) noexcept nogil
    cdef void over_rows(self, int tallies, int begin, int end) noexcept nogil
    cdef void do_half(self, int half) noexcept nogil
    cdef double summed(self, int place) noexcept nogil
    cdef double largest(self, int place) noexcept nogil
