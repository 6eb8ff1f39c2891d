cimport cython
from simplexd.core.states cimport AT_ZERO
from simplexd.native.arithmetic cimport abs, inf, one_if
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
cdef class DualRatioTest(Storage):
    cdef Vertex vertex
    cdef int size
    cdef Values values
    cdef double relaxation, pivot
    cdef bint has_free
    cdef int count, flip_count
    cdef Integers variable, flips
    cdef Doubles speed, ratio, key, drop

    cdef void restart(self) noexcept nogil
    cdef int run(self, double violation, bint by_index) noexcept nogil
    cdef void _turn_free_variables(self, double sign) noexcept nogil
    cdef void _collect(self, double sign, double slope) noexcept nogil
    cdef double _reach(self, double ratio, double speed) noexcept nogil
    cdef double _critical_ratio(self, double slope) noexcept nogil
    cdef int _choose(self, double critical, bint by_index) noexcept nogil
    cdef int _lowest_index(self, double limit, double fastest) noexcept nogil
    cdef void _list_flips(self, double step) noexcept nogil
