cimport cython
from simplexd.linalg.cholesky.panels cimport Panels
from simplexd.native.atomic cimport add_shared, read_shared, yield_core
from simplexd.native.memory cimport Doubles, Integers, Storage

cdef int SUBTREES_PER_THREAD
cdef double SMALLEST_TASK

@cython.final
cdef class Schedule(Storage):
    cdef Panels panels
    cdef int count, low_count, round, subtrees
    cdef Integers begin, end, finished, taken, abandoned
    cdef Doubles work, subtree_work

    cdef double _weigh(self) noexcept nogil
    @cython.locals(is_open=bint, is_inside=bint)
    cdef void _add_tasks(self, double largest, bint is_low) noexcept nogil
    cdef void restart(self) noexcept nogil
    cdef int take(self, int end) noexcept nogil
    cdef void finish(self, int panel) noexcept nogil
    cdef bint wait_for(self, int panel) noexcept nogil
    cdef void abandon(self) noexcept nogil
    cdef bint is_abandoned(self) noexcept nogil
