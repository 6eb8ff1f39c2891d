cimport cython
from cpython.time cimport monotonic
from simplexd.core.statuses cimport ITERATION_LIMIT, WORK_LIMIT
from simplexd.native.arithmetic cimport inf, one_if
from simplexd.native.signals cimport run_signal_handlers
from simplexd.native.work cimport WorkMeter

cdef double CHECK_IN_SECONDS, WORK_PER_LOOK, GRACE_SECONDS
cdef long long NO_LIMIT
cdef int NO_REASON

cdef class Monitor(WorkMeter):
    cdef double started, stage_started, deadline, interval, next_check_in
    cdef long long max_iterations
    cdef int reason
    cdef public double max_work, objective_sign
    cdef readonly long long iterations, phase1_iterations
    cdef readonly int phase
    cdef readonly double objective
    cdef readonly str stage
    cdef readonly dict stage_seconds, rebuilds
    cdef public object on_progress

    cpdef restart(self, object max_iterations, object time_limit)
    cdef bint wants_progress(self) noexcept
    cdef void note_progress(self, int phase, double objective) noexcept
    cpdef begin(self, str stage)
    cpdef double elapsed(self) except -1.0
    cdef void count_iteration(self, int phase) noexcept nogil
    cdef void count_rebuild(self, str reason)
    @cython.locals(is_at_limit=bint)
    cdef bint is_spent(self) noexcept nogil
    cdef int stop_reason(self) noexcept nogil
    cdef bint is_check_in_due(self) noexcept nogil
    cpdef check_in(self, double grace=*)
    cdef int look(self) except -1 nogil
