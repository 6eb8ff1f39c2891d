cimport cython
from simplexd.interior.partition cimport DENSE_LEAF, LEAF, Partition
from simplexd.linalg.blas cimport gemv, syrk
from simplexd.linalg.cholesky.panels cimport MULTIPLICATION_WORK
from simplexd.native.arithmetic cimport abs, sqrt
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef int DENSE_SLICE

@cython.final
cdef class SparseLeaves(Storage):
    cdef Partition partition
    cdef int count, middle
    cdef Integers node, start, number, index, meeting_start, meeting, meeting_leaf, end
    cdef Doubles value, inverse

    cdef void fill(self, Integers core_node) noexcept nogil
    cdef void take_diagonal(self, int half, Doubles diagonal) noexcept nogil
    cdef double add_to_column(self, int column, Doubles dense) noexcept nogil
    cdef int _first_of(self, int half) noexcept nogil
    cdef void eliminate(self, int half, Doubles vector, Doubles core) noexcept nogil
    cdef void substitute(
        self, int half, Doubles core, Doubles side, Doubles solution
    ) noexcept nogil
    cdef void subtract_product(
        self, int half, Doubles vector, Doubles core, Doubles result, Doubles core_result
    ) noexcept nogil

@cython.final
cdef class DenseLeaves(Storage):
    cdef Partition partition
    cdef int count, height
    cdef Integers node, target, row_of
    cdef Doubles value, scaled, product, inverse, by_leaf, by_target

    cdef void fill(self, Integers core_node, Integers place) noexcept nogil
    cdef int take_diagonal(self, Doubles diagonal, WorkMeter meter) except -1 nogil
    cdef void add_to_column(self, int column, Doubles dense) noexcept nogil
    cdef void eliminate(self, Doubles vector, Doubles core) noexcept nogil
    cdef void substitute(self, Doubles core, Doubles side, Doubles solution) noexcept nogil
    cdef void subtract_product(
        self, Doubles vector, Doubles core, Doubles result, Doubles core_result
    ) noexcept nogil
    cdef void _subtract_from_core(self, Doubles core) noexcept nogil
    cdef void _subtract_from_leaves(self, Doubles core, Doubles vector) noexcept nogil
