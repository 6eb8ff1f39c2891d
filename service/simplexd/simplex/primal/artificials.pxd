cimport cython
from simplexd.core.states cimport AT_LOWER, AT_UPPER
from simplexd.native.arithmetic cimport abs
from simplexd.native.memory cimport Storage
from simplexd.simplex.state.rowwise cimport RowwiseMatrix
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.values cimport Values
from simplexd.simplex.state.vertex cimport Vertex

cdef double REPLACEMENT_SHARE, SMALLEST_REPLACEMENT

@cython.final
cdef class Artificials(Storage):
    cdef Vertex vertex
    cdef ScaledProgram scaled
    cdef Values values
    cdef bint active

    cdef void add_one_per_row(self)
    cdef void add_single(self)
    cdef double _violation(self, int position) noexcept nogil
    cdef void _swap_in(self, int artificial, int position) noexcept nogil
    cdef void _finish_adding(self)
    cdef void set_costs(self) noexcept nogil
    cdef bint any_positive(self) noexcept nogil
    cdef void fix(self, int artificial) noexcept nogil
    cdef void fix_all(self) noexcept nogil
    cdef int replacement(self, int position) noexcept nogil
