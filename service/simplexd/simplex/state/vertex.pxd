cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.linalg.lu.factor cimport Factor
from simplexd.linalg.lu.side_solve cimport SideSolve
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.random_stream cimport RandomStream
from simplexd.simplex.state.basis cimport FactoredBasis
from simplexd.simplex.state.costs cimport Costs
from simplexd.simplex.state.reasons cimport DUAL_RESIDUAL, PIVOT_MISMATCH
from simplexd.simplex.state.rowwise cimport RowwiseMatrix
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.values cimport Values

cdef double PIVOT_AGREEMENT, LAST_AGREEMENT, LARGEST_DUAL_RESIDUAL
cdef int EARLY_UPDATES

@cython.final
cdef class Vertex:
    cdef ScaledProgram scaled
    cdef FactoredBasis basis
    cdef Factor factor
    cdef Values values
    cdef Costs costs
    cdef RowwiseMatrix rowwise
    cdef SideSolve side_solve
    cdef Monitor monitor
    cdef RandomStream random
    cdef SparseVector column, inverse_row, row
    cdef double feasibility_tolerance, optimality_tolerance, pivot_tolerance, pivot, step
    cdef bint textbook, traced, may_cycle, in_dual_method, degenerate
    cdef object on_step, on_review, on_pause, on_choice
    cdef double next_review
    cdef long long exchanges
    cdef int phase, entering, leaving

    cdef void follow(self, object plan)
    cdef bint refresh_factors(self) except -1
    cdef bint refresh_costs(self) except -1
    cdef void btran_row(self, int position) noexcept nogil
    cdef void price_row(self) noexcept nogil
    cdef SideSolve row_solve(self)
    cdef bint trusts(self, double from_column, double from_row) noexcept nogil
    cdef void exchange(
        self, int position, int entering, double change, int leaving_state
    ) noexcept nogil
    cdef void flip(self, int entering) noexcept nogil
