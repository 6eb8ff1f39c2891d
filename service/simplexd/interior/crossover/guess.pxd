cimport cython
from simplexd.core.states cimport AT_LOWER, BASIC
from simplexd.interior.crossover.face cimport FacePoint
from simplexd.native.arithmetic cimport inf
from simplexd.native.heap cimport Heap
from simplexd.native.memory cimport Storage
from simplexd.simplex.state.basis cimport FactoredBasis
from simplexd.simplex.state.reasons cimport NEW_BASIS
from simplexd.simplex.state.vertex cimport Vertex

cdef int MOST_REPLACEMENTS
cdef double LARGEST_INVERSE, LARGEST_UPDATE, GUESS_PIVOT

@cython.final
cdef class BasisGuess(Storage):
    cdef Vertex vertex
    cdef FactoredBasis basis
    cdef FacePoint face
    cdef int rows
    cdef Heap heaviest

    cdef void install(self)
    cdef void _take_heaviest(self) noexcept nogil
    cdef bint _replaces_dependent_column(self) noexcept nogil
