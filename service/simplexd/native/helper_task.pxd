cimport cython
from simplexd.native.atomic cimport read_shared, relax_core, swap_shared, write_shared, yield_core
from simplexd.native.memory cimport Integers, Storage

cdef int UNCLAIMED, OFFERED, TAKEN, PROGRESS, IS_OPEN, POLLS_PER_YIELD

cdef class HelperTask(Storage):
    cdef Integers shared
    cdef HelperTask partner

    cdef void run(self) noexcept nogil
    cdef void offer(self) noexcept nogil
    cdef void collect(self) noexcept nogil
    cdef bint withdraw(self) noexcept nogil
    cpdef void set_open(self, bint is_open)
    cdef bint is_open(self) noexcept nogil
    cpdef void serve(self)
    @cython.locals(is_offered=bint)
    cdef void _take_offer(self) noexcept nogil

cdef class Halved(HelperTask):
    cdef int stage

    cdef void do_half(self, int half) noexcept nogil
    cdef void in_halves(self, int stage) noexcept nogil
    cdef void run(self) noexcept nogil

cdef int cut(int count, int half) noexcept nogil
cdef int _poll_again(int polls) noexcept nogil
