cimport cython
from simplexd.interior.leaves cimport DenseLeaves, SparseLeaves
from simplexd.interior.partition cimport PAIR_WORK, Partition
from simplexd.linalg.cholesky.factor cimport Cholesky
from simplexd.linalg.cholesky.numeric cimport ColumnSource, PanelFactoriser
from simplexd.linalg.cholesky.panels cimport Panels
from simplexd.linalg.cholesky.schedule cimport Schedule
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport floor
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef double DIAGONAL_LIFT, SHARED_WORK

@cython.final
cdef class CoreMatrix(Storage):
    cdef Partition partition
    cdef Panels panels
    cdef WorkMeter meter
    cdef int size
    cdef Doubles lift, diagonal
    cdef Integers node
    cdef SparseLeaves sparse
    cdef DenseLeaves dense
    cdef ColumnMatrix links, lower
    cdef Cholesky factor
    cdef PanelFactoriser own
    cdef object team, helpers_meters, workers
    cdef Schedule schedule

    cdef int _lay_out(self) except -1 nogil
    cdef void share_with(self, object team)
    cdef void factorise(self, double caution)

cdef class CoreColumns(ColumnSource):
    cdef Doubles diagonal, lift, total
    cdef ColumnMatrix links, lower
    cdef SparseLeaves sparse
    cdef DenseLeaves dense

    cdef int form(self, int begin, int end) except -1 nogil
