"""The Newton system of an interior-point iteration, and its solution by block elimination.

    [ -diag(g)  A'       ] [dx]   [ f ]
    [  A        diag(r)  ] [dy] = [ h ]

A is the constraint matrix, dx and dy are the changes in the variables and in the row duals, and f
and h are any right-hand side. The vector g is positive, and r is a small regularisation. A vector
over the whole system has an entry for each column of A, and then one for each row.
"""

from __future__ import annotations

import cython

from simplexd.interior.core_matrix import CoreMatrix
from simplexd.interior.partition import SINGLE, Partition
from simplexd.linalg.cholesky.panels import Panels
from simplexd.native.helper_task import Halved, cut
from simplexd.native.memory import Doubles
from simplexd.native.work import WorkMeter

# The work of a solve or a product: for each node, each entry of a sparse leaf, each entry of the
# dense leaves or the factor, and each panel.
NODE_WORK = 3.0
LEAF_ENTRY_WORK = 1.5
DENSE_ENTRY_SOLVE_WORK = 0.3
PANEL_SOLVE_WORK = 15.0
# The passes that come in halves.
ELIMINATE = 0
FORWARD = 1
BACKWARD = 2
SUBSTITUTE = 3
SINGLES = 4
GATHER = 5
MULTIPLY = 6
SCATTER = 7
TAKE_DIAGONAL = 8


class NewtonSystem(Halved):
    """The interior-point method's Newton system, with its factorisation and solves.

    Only the diagonal of the matrix changes between iterations. Before each factorisation, the
    caller writes the new diagonal to the attribute `diagonal`. The class can also multiply a vector
    by the constraint matrix A or by A'.
    """

    @cython.annotation_typing(True)
    def __init__(self, partition: Partition, panels: Panels, meter: WorkMeter) -> None:
        super().__init__()
        self.partition = partition
        self.meter = meter
        self.nodes = partition.nodes
        self.size = partition.size
        self.matrix = CoreMatrix(partition, panels, meter)
        self.sparse = self.matrix.sparse
        self.dense = self.matrix.dense
        self.core_node = self.matrix.node
        self.diagonal = self.unset_doubles(self.nodes)
        self.folded = self.unset_doubles(self.nodes)  # the diagonal, with the singles' part
        self.core = self.doubles(self.size)
        self.core_result = self.doubles(self.size)
        self.second_core = self.doubles(self.size)  # what the second half of the leaves adds
        self.given = self.wanted = self.folded  # the vectors of the current pass, by node
        self._list_singles()
        self.product_work = product_work(partition)
        self.solve_work = solve_work(partition, panels)

    def _list_singles(self) -> None:
        self.singles = 0
        self.single_node = self.unset_integers(self.partition.columns)
        self.single_row = self.unset_integers(self.partition.columns)
        self.single_value = self.unset_doubles(self.partition.columns)
        self.single_inverse = self.unset_doubles(self.partition.columns)
        for node in range(self.partition.columns):
            if self.partition.role[node] == SINGLE:
                entry = self.partition.adjacency.start[node]
                self.single_node[self.singles] = node
                self.single_row[self.singles] = self.partition.adjacency.index[entry]
                self.single_value[self.singles] = self.partition.adjacency.value[entry]
                self.singles += 1

    def take_diagonal(self) -> None:
        """Prepare to factorise the Newton matrix after its diagonal has changed.

        The caller must first write the new diagonal to both `self.diagonal` and the working copy
        `self.folded`. Only the working copy is modified.

        This method eliminates each variable that appears in just one constraint. Doing so changes
        the diagonal entry for that constraint.
        """
        for single in range(self.singles):
            value = self.single_value[single]
            self.single_inverse[single] = 1.0 / self.diagonal[self.single_node[single]]
            self.folded[self.single_row[single]] -= value * value * self.single_inverse[single]
        self.in_halves(TAKE_DIAGONAL)

    def factorise(self, caution: float) -> None:
        """Factorise the Newton matrix. Call `take_diagonal` first, to load the current diagonal.

        As regularisation, each diagonal entry of the matrix that is factorised is enlarged by a
        tiny fraction of itself. That fraction is proportional to `caution`, which is normally 1.
        """
        with cython.nogil:
            self.dense.take_diagonal(self.folded, self.meter)
        self.matrix.factorise(caution)

    def solve(self, side: Doubles, solution: Doubles) -> int:
        """Solve the Newton system for the right-hand side `side`, into the separate `solution`.

        Both have an entry for each column of the constraint matrix, and then one for each row. The
        entries of `side` for the rows are overwritten.
        """
        for single in range(self.singles):
            share = side[self.single_node[single]] * self.single_inverse[single]
            side[self.single_row[single]] -= self.single_value[single] * share
        self.given = side
        self.wanted = solution
        self.in_halves(ELIMINATE)
        for column in range(self.size):
            self.core[column] += self.second_core[column]
        self.dense.eliminate(side, self.core)
        self.in_halves(FORWARD)
        self.matrix.factor.solve_top(self.core)
        self.in_halves(BACKWARD)
        self.in_halves(SUBSTITUTE)
        self.dense.substitute(self.core, side, solution)
        self.in_halves(SINGLES)
        return self.meter.spend(self.solve_work)

    def subtract_product(self, vector: Doubles, result: Doubles) -> None:
        """For vector = (x, y), subtract (A'y, Ax) from `result`; A is the constraint matrix."""
        self.given = vector
        self.wanted = result
        self.in_halves(GATHER)
        self.in_halves(MULTIPLY)
        self.dense.subtract_product(vector, self.core, result, self.core_result)
        self.in_halves(SCATTER)
        self.meter.count(self.product_work)

    def do_half(self, half: int) -> None:
        if self.stage == FORWARD:
            self.matrix.factor.forward(half, self.core)
        elif self.stage == BACKWARD:
            self.matrix.factor.backward(half, self.core)
        elif self.stage == TAKE_DIAGONAL:
            for column in range(cut(self.size, half), cut(self.size, half + 1)):
                self.matrix.diagonal[column] = self.folded[self.core_node[column]]
            self.sparse.take_diagonal(half, self.folded)
        elif self.stage in (GATHER, MULTIPLY, SCATTER):
            self._multiply(half)
        else:
            self._solve_leaves(half)

    def _solve_leaves(self, half: int) -> None:
        given = self.given
        wanted = self.wanted
        if self.stage == ELIMINATE:
            own = self.second_core if half else self.core
            for column in range(self.size):
                own[column] = 0.0
            for column in range(cut(self.size, half), cut(self.size, half + 1)):
                own[column] = given[self.core_node[column]]
            self.sparse.eliminate(half, given, own)
        elif self.stage == SUBSTITUTE:
            for column in range(self.size if half else 0):
                wanted[self.core_node[column]] = self.core[column]
            self.sparse.substitute(half, self.core, given, wanted)
        else:
            for single in range(cut(self.singles, half), cut(self.singles, half + 1)):
                node = self.single_node[single]
                known = self.single_value[single] * wanted[self.single_row[single]]
                wanted[node] = (given[node] - known) * self.single_inverse[single]

    def _multiply(self, half: int) -> None:
        given = self.given
        wanted = self.wanted
        core = self.core
        if self.stage == GATHER:
            for column in range(0 if half else self.size):
                core[column] = given[self.core_node[column]]
            for single in range(self.singles if half else 0):
                node = self.single_node[single]
                row = self.single_row[single]
                wanted[node] -= self.single_value[single] * given[row]
                wanted[row] -= self.single_value[single] * given[node]
        elif self.stage == MULTIPLY:
            own = self.second_core if half else self.core_result
            for column in range(self.size):
                own[column] = 0.0
            self.sparse.subtract_product(half, given, core, wanted, own)
            if self.matrix.links.start[self.size] > 0:
                for column in range(cut(self.size, half), cut(self.size, half + 1)):
                    self.matrix.links.add_column_to(column, own, -core[column])
                    own[column] -= self.matrix.links.dot(column, core)
        else:
            for column in range(cut(self.size, half), cut(self.size, half + 1)):
                wanted[self.core_node[column]] += (
                    self.core_result[column] + self.second_core[column]
                )


def product_work(partition: Partition) -> float:
    """Estimate the work of multiplying by A and A' in one `NewtonSystem.subtract_product` call."""
    dense = partition.dense_leaves * (partition.dense_targets + 0.0)
    sparse = max(0.5 * partition.adjacency.entries - dense, 0.0)
    return NODE_WORK * partition.nodes + LEAF_ENTRY_WORK * sparse + DENSE_ENTRY_SOLVE_WORK * dense


def solve_work(partition: Partition, panels: Panels) -> float:
    """Estimate the work of solving the factorised Newton system for one right-hand side."""
    in_factor = 2.0 * DENSE_ENTRY_SOLVE_WORK * panels.entries + PANEL_SOLVE_WORK * panels.count
    return 1.5 * product_work(partition) + in_factor
