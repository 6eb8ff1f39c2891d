cimport cython
from simplexd.linalg.cholesky.tree cimport EliminationTree
from simplexd.native.memory cimport Integers, Storage

cdef int WIDEST_PANEL
cdef double FREE_ZEROS, ZERO_SHARE, MULTIPLICATION_WORK, SCATTER_WORK, STORED_ENTRY_WORK, VISIT_WORK

@cython.final
cdef class Panels(Storage):
    cdef readonly EliminationTree tree
    cdef int size, tallest
    cdef readonly int count
    cdef Integers first, panel_of, row_start, block_start, update_start, above, cursor, latest, row
    cdef Integers source, offset
    cdef readonly double entries, work

    cdef void _group_columns(self) noexcept nogil
    cdef void _add_supernode(self, int begin, int end) noexcept nogil
    cdef int width(self, int panel) noexcept nogil
    cdef int height(self, int panel) noexcept nogil
    cdef int reach(self, int panel, int update) noexcept nogil
    cdef double work_of(self, int panel) noexcept nogil
    cdef void lay_out(self)
    cdef int _list_rows(self) except -1 nogil
    cdef void _append_row(self, int panel, int row) noexcept nogil
    cdef void _list_updates(self, bint has_room) noexcept nogil
