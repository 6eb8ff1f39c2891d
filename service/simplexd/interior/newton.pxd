from simplexd.interior.core_matrix cimport CoreMatrix
from simplexd.interior.leaves cimport DenseLeaves, SparseLeaves
from simplexd.interior.partition cimport Partition, SINGLE
from simplexd.linalg.cholesky.panels cimport Panels
from simplexd.native.helper_task cimport Halved, cut
from simplexd.native.memory cimport Doubles, Integers
from simplexd.native.work cimport WorkMeter

cdef int ELIMINATE, FORWARD, BACKWARD, SUBSTITUTE, SINGLES, GATHER, MULTIPLY, SCATTER, TAKE_DIAGONAL
cdef double NODE_WORK, LEAF_ENTRY_WORK, DENSE_ENTRY_SOLVE_WORK, PANEL_SOLVE_WORK

cdef class NewtonSystem(Halved):
    cdef Partition partition
    cdef WorkMeter meter
    cdef int nodes, size, singles
    cdef CoreMatrix matrix
    cdef Doubles diagonal, folded, core, core_result, second_core, given, wanted, single_value
    cdef Doubles single_inverse
    cdef double product_work, solve_work
    cdef Integers single_node, single_row, core_node
    cdef SparseLeaves sparse
    cdef DenseLeaves dense

    cdef void _list_singles(self)
    cdef void take_diagonal(self) noexcept nogil
    cdef void factorise(self, double caution)
    cdef int solve(self, Doubles side, Doubles solution) except -1 nogil
    cdef void subtract_product(self, Doubles vector, Doubles result) noexcept nogil
    cdef void do_half(self, int half) noexcept nogil
    cdef void _solve_leaves(self, int half) noexcept nogil
    cdef void _multiply(self, int half) noexcept nogil

cdef double product_work(Partition partition) noexcept nogil
cdef double solve_work(Partition partition, Panels panels) noexcept nogil
