cimport cython
from simplexd.core.program cimport Program
from simplexd.core.scaling cimport Scaling
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, BASIC
from simplexd.native.arithmetic cimport abs
from simplexd.native.memory cimport Integers, Storage
from simplexd.simplex.dual.method cimport Dual
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.state.vertex cimport Vertex

cdef double LEAVING_PREFERENCE, SMALLEST_RELEASE

@cython.final
cdef class BasisTransfer(Storage):
    cdef Engine engine
    cdef Vertex old, new
    cdef Program program
    cdef Integers old_column, old_row, renumbered, old_position

    cdef void _renumber(self) noexcept nogil
    @cython.locals(scaling=Scaling, last_run=Dual)
    cpdef Solution amend(self, Solution basis)
    cdef void _release_rows(self)
    cdef int _position_to_give_up(self) noexcept nogil
    @cython.locals(scaling=Scaling)
    cdef Scaling _inherited_scaling(self)
    cdef void _pass_on_basis(self) noexcept nogil
    @cython.locals(dual=Dual)
    cdef void _pass_on_weights(self, Dual last_run)
    cdef bint _has_same_basis_matrix(self) noexcept nogil
    cdef bint _is_same_column(self, int before, int after) noexcept nogil
