cimport cython
from simplexd.linalg.lu.triangle cimport Triangle
from simplexd.linalg.thresholds cimport NEGLIGIBLE
from simplexd.linalg.triplets cimport Triplets
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, one_if
from simplexd.native.memory cimport Doubles, Integers, Storage

@cython.final
cdef class BartelsGolub(Storage):
    cdef Triangle rows
    cdef int size
    cdef Integers order
    cdef Doubles diagonal, moving
    cdef Triplets steps
    cdef SparseVector held

    cdef void reset(self, Doubles inverse, Py_ssize_t room)
    cdef void apply_steps(self, Doubles work) noexcept nogil
    cdef void apply_steps_transposed(self, Doubles work) noexcept nogil
    cdef void solve(self, Doubles work, Integers label, SparseVector result) noexcept nogil
    cdef void solve_transposed(self, Doubles work, SparseVector copy) noexcept nogil
    @cython.locals(fits=bint)
    cdef bint update(self, int slot, SparseVector spike) noexcept nogil
    cdef int _remove_column(self, int slot) noexcept nogil
    cdef void _add_row_to_moving(self, int row, double multiplier) noexcept nogil
    cdef bint _clear_entry(self, int slot, int place) noexcept nogil
