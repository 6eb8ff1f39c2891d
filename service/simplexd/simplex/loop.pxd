cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.simplex.events cimport BREAKDOWN, CONTINUE, NO_CANDIDATE, NO_PIVOT, REBUILD, SPENT
from simplexd.simplex.state.readout cimport objective
from simplexd.simplex.state.reasons cimport CERTIFICATE, CONFIRMATION, PHASE_END
from simplexd.simplex.state.vertex cimport Vertex

cdef int MOST_REPAIRS, UNWATCHED_REBUILDS, RETURNS_BEFORE_WIDENING, MOST_WIDENINGS, RESUMED_STRETCHES
cdef double ITERATION_WORK, PASSES_PER_ITERATION

cdef class SimplexLoop:
    cdef Vertex vertex
    cdef Monitor monitor
    cdef bint fresh
    cdef long long rebuilds
    cdef int widenings, wanted_position
    cdef dict visits

    cdef void rebuild(self)
    cdef int step(self) except -1 nogil
    @cython.locals(event=int)
    cdef int iterate(self) except -1
    cdef void prepare_to_resume(self)
    cdef int resume(self) except -1
    cdef int _take_steps(self) except -1
    @cython.final
    cdef int ask_caller(self) except -2 nogil
    @cython.final
    cdef int _callers_choice(self) except -2
    cdef int finish_step(self) except -1 nogil
    cdef int try_again(self) except -1 nogil
    cdef bint needs_rebuild(self) noexcept nogil
    cdef void _check_in(self)
    cdef void _review(self)
    cdef bint _goes_in_circles(self) except -1
