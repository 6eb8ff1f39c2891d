cimport cython
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport one_if
from simplexd.native.block_maximum cimport BlockMaximum
from simplexd.native.memory cimport Doubles, Storage
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex
from simplexd.simplex.thresholds cimport SAME_SCORE

cdef class RowRule(Storage):
    cdef Vertex vertex
    cdef Values values
    cdef Doubles weight
    cdef BlockMaximum ranking
    cdef bint breaks_ties_by_index

    cdef void restart(self)
    cdef int choose(self) noexcept nogil
    cdef int lowest_violated(self, double least_score) noexcept nogil
    cdef bint confirms(self, int position) noexcept nogil
    cdef void before_exchange(self, int position, int entering) noexcept nogil
    cdef void abandon_row(self) noexcept nogil
    cdef bint is_too_costly(self) noexcept nogil
    cdef void reconsider_all(self) noexcept nogil
    cdef void reconsider(self, int position) noexcept nogil
    cdef void reconsider_each(self, SparseVector changed) noexcept nogil
    @cython.final
    cdef void _score(self, int position) noexcept nogil
