cimport cython
from simplexd.interior.newton cimport product_work, solve_work
from simplexd.interior.partition cimport PAIR_WORK, Partition, adjacency_of
from simplexd.interior.standard_form cimport StandardForm
from simplexd.linalg.cholesky.graph cimport Graph
from simplexd.linalg.cholesky.ordering cimport MinimumFill
from simplexd.linalg.cholesky.panels cimport MULTIPLICATION_WORK, Panels
from simplexd.linalg.cholesky.tree cimport EliminationTree
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.work cimport WorkMeter

cdef double TALL_CORE_SHARE, DEAR_SOLVES, SECOND_CORE_FACTOR, SECOND_FACTOR_ROOM
cdef double SOLVES_PER_ITERATION, PRODUCTS_PER_ITERATION, ITERATION_NODE_WORK, NODE_BYTES
cdef double ADJACENCY_ENTRY_BYTES, GRAPH_ENTRY_BYTES, FACTOR_ENTRY_BYTES, LARGEST_ARRAY

@cython.final
cdef class Symbolic:
    cdef readonly Partition partition
    cdef readonly Panels panels
    cdef readonly double factorise_work, solve_work, iteration_work

@cython.locals(adjacency=ColumnMatrix, normal=Partition, tall=Partition, is_tall=bint, first=Symbolic, second=Partition, is_dear=bint, other=Symbolic)
cpdef Symbolic analyse(StandardForm form, double memory, WorkMeter meter)
@cython.locals(graph=Graph, ordering=MinimumFill, tree=EliminationTree, fits=bint, panels=Panels, graph=Graph)
cdef Symbolic _analyse_partition(
    Partition partition, double room, double most_entries, WorkMeter meter
)
