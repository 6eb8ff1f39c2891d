cimport cython
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.heap cimport Heap
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex
from simplexd.simplex.thresholds cimport (
    FAR,
    HARRIS_SHARE,
    SAME_RATIO,
    SAME_SMALL_RATIO,
    STABLE_SHARE,
    USABLE_SHARE_HARRIS,
    USABLE_SHARE_TEXTBOOK,
)

@cython.final
cdef class PrimalRatioTest(Storage):
    cdef Vertex vertex
    cdef Values values
    cdef Heap turning
    cdef double relaxation, limit
    cdef bint with_violations, long_steps
    cdef int count
    cdef Integers position
    cdef Doubles rate, distance

    cdef void begin_run(self, bint long_steps) noexcept nogil
    cdef void tighten(self) noexcept nogil
    cdef double run(self, SparseVector column, int entering) noexcept nogil
    cdef void _collect(self, SparseVector column, double sign) noexcept nogil
    cdef void _consider(self, int position, double rate, double distance) noexcept nogil
    cdef void _collect_with_violations(self, SparseVector column, double sign) noexcept nogil
    cdef bint _stops_at_turn(self, SparseVector column, double sign, double slope) noexcept nogil
    cdef double _keep_ties(self) noexcept nogil
    cdef int largest_pivot(self) noexcept nogil
    cdef double smallest_usable_speed(self) noexcept nogil
    cdef int lowest_index(self) noexcept nogil
