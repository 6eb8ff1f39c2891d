from simplexd.simplex.primal.guards.guard cimport Guard

cdef class BlandGuard(Guard):
    cdef int choose_entering(self) except -2 nogil
    cdef int choose_tie(self) noexcept nogil
