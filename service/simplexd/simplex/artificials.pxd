cimport cython
from simplexd.linalg.arithmetic cimport abs
from simplexd.linalg.memory cimport Storage
from simplexd.simplex.form cimport Form
from simplexd.simplex.movable cimport MovableColumns
from simplexd.simplex.states cimport AT_LOWER, AT_UPPER
from simplexd.simplex.values cimport Values
from simplexd.simplex.vertex cimport Vertex

@cython.final
cdef class Artificials(Storage):
    cdef Vertex vertex
    cdef Form form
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
