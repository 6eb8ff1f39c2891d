cimport cython
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.linalg.thresholds cimport NEGLIGIBLE
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, one_if
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter
from simplexd.simplex.state.scaled_program cimport ScaledProgram

cdef double LISTING_SHARE

@cython.final
cdef class RowwiseMatrix(Storage):
    cdef ColumnMatrix matrix
    cdef WorkMeter meter
    cdef double work
    cdef bint is_laid_out
    cdef Integers included, start, end, variable, source, place
    cdef Doubles value, total

    cdef void _lay_out(self) noexcept nogil
    cdef int match(self, Doubles direction) except -1 nogil
    cdef void add(self, int variable) noexcept nogil
    cdef void remove(self, int variable) noexcept nogil
    cdef void price(self, SparseVector weights, SparseVector result) noexcept nogil
    cdef void _price_sparse(self, SparseVector weights, SparseVector result) noexcept nogil
    cdef void _price_dense(self, SparseVector weights, SparseVector result) noexcept nogil
