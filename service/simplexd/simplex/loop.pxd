cimport cython
from simplexd.simplex.events cimport (
    BREAKDOWN,
    CHECK_IN,
    CONTINUE,
    NO_CANDIDATE,
    NO_PIVOT,
    OUT_OF_ITERATIONS,
    OUT_OF_TIME,
    REBUILD,
)
from simplexd.simplex.state.vertex cimport Vertex

cdef int MOST_REPAIRS, UNWATCHED_REBUILDS, RETURNS_BEFORE_WIDENING, MOST_WIDENINGS

cdef class SimplexLoop:
    cdef Vertex vertex
    cdef bint fresh
    cdef long long rebuilds
    cdef int widenings
    cdef dict visits

    cdef void rebuild(self)
    cdef int step(self) noexcept nogil
    cdef int finish_step(self) noexcept nogil
    cdef bint needs_rebuild(self) noexcept nogil
    cdef bint _goes_in_circles(self) except -1
    @cython.locals(event=int)
    cdef int iterate(self) except -1
