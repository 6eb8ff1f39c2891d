cimport cython
from simplexd.linalg.blas cimport gemm
from simplexd.linalg.cholesky.factor cimport Cholesky
from simplexd.linalg.cholesky.panels cimport (
    MULTIPLICATION_WORK, Panels, SCATTER_WORK, STORED_ENTRY_WORK, VISIT_WORK, WIDEST_PANEL
)
from simplexd.linalg.cholesky.schedule cimport Schedule
from simplexd.native.arithmetic cimport abs, floor, one_if
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef int BLAS_PRODUCT, SHORTEST_RUN, NARROWEST_SPLIT
cdef double DEPENDENT_SHARE, REPLACEMENT_SHARE

cdef class ColumnSource(Storage):
    cdef WorkMeter meter

    cdef int form(self, int begin, int end) except -1 nogil

@cython.final
cdef class PanelFactoriser(Storage):
    cdef ColumnSource columns
    cdef Cholesky factor
    cdef Panels panels
    cdef WorkMeter meter
    cdef Integers place_of, places, run_start
    cdef Doubles scaled, product

    cdef int factorise(self) except -1 nogil
    cpdef void take_tasks(self, Schedule schedule, int end)
    cdef int _compute_in_turn(self, int panel, Schedule schedule) except -1 nogil
    cdef int _spend(self, double work) except -1 nogil
    cdef int _load(self, int panel) except -1 nogil
    cdef int _update(self, int panel, int update) except -1 nogil
    cdef void _scatter_product(self, int block, int stride, int height, int columns) noexcept nogil
    cdef void _scale_rows(self, int at, int stride, int rows, int depth, int pivots) noexcept nogil
    cdef void _eliminate(self, int panel, int begin, int end) noexcept nogil
    cdef double _take_pivot(self, int column, double pivot) noexcept nogil
