cimport cython
from cpython.time cimport monotonic
from simplexd.native.arithmetic cimport inf, one_if
from simplexd.simplex.events cimport CHECK_IN, CONTINUE

cdef double CHECK_IN_SECONDS
cdef int ITERATIONS_PER_LOOK

@cython.final
cdef class Monitor:
    cdef double started, deadline, interval, next_check_in
    cdef readonly long long max_iterations, iterations, phase1_iterations
    cdef public object on_progress, on_step

    cdef bint is_late(self) noexcept nogil
    cdef bint is_spent(self) noexcept nogil
    cdef int count_step(self, int phase) noexcept nogil
    cpdef bint check_in(self, object vertex) except -1
    cdef void report_step(self, object vertex)
