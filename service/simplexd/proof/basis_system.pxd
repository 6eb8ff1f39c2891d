cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.core.program cimport Program
from simplexd.core.scaling cimport Scaling
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, AT_UPPER, BASIC
from simplexd.linalg.lu.factor cimport Factor
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, binary_exponent, inf, nan, power_of_two
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.proof.decimals cimport Tails, tail_of
from simplexd.proof.zeros cimport ZeroTest
from simplexd.simplex.engine cimport Engine

cdef int BOOSTED_EXPONENT, SCALING_PASSES

@cython.final
cdef class BasisSystem(Storage):
    cdef Program program
    cdef Tails tails
    cdef ZeroTest zeros
    cdef Solution claim
    cdef Monitor monitor
    cdef Factor factor
    cdef Integers basic, state
    cdef Doubles lower, upper, cost_tails, row_unit, basic_unit
    cdef SparseVector vector
    cdef readonly bint is_factorised

    cdef double resting_value(self, int variable) noexcept nogil
    cdef double cost_tail(self, int column) noexcept nogil
    cdef bint _list_basic(self) noexcept nogil
    cdef void _borrow_factors(self, Engine engine)
    cdef bint _factorise(self) except -1
    cdef ColumnMatrix _basic_columns(self)
    cdef void solve(self, Doubles given, Doubles found, bint is_transposed) noexcept nogil
