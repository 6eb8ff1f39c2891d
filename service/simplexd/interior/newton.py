"""The Newton system of an interior-point iteration, and its solution by block elimination.

    [ -diag(g)  A'       ] [dx]   [ f ]
    [  A        diag(r)  ] [dy] = [ h ]

g is positive, and r is a small regularisation. Vectors hold the columns and then the rows.
"""

from __future__ import annotations

import cython

from simplexd.interior.core_matrix import CoreMatrix
from simplexd.interior.partition import SINGLE, Partition
from simplexd.linalg.cholesky.panels import Panels
from simplexd.native.errand import Errand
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
MULTIPLY = 5


class NewtonSystem(Errand):
    """Factorises the system for a given `diagonal`, solves it, and multiplies by A and A'.

    Its long passes come in two halves, and the second is its errand.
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
        self.folded = self.unset_doubles(self.nodes)  # a diagonal or a side, with the singles' part
        self.core = self.doubles(self.size)
        self.core_result = self.doubles(self.size)
        self.second_core = self.doubles(self.size)  # what the second half of the leaves adds
        self.stage = ELIMINATE  # the pass in hand, and its vectors by node
        self.given = self.wanted = self.folded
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
                entry = self.partition.lines.start[node]
                self.single_node[self.singles] = node
                self.single_row[self.singles] = self.partition.lines.index[entry]
                self.single_value[self.singles] = self.partition.lines.value[entry]
                self.singles += 1

    def factorise(self, caution: float) -> None:
        """Factorise for the present `diagonal`. `caution` multiplies the core's regularisation."""
        with cython.nogil:
            for node in range(self.nodes):
                self.folded[node] = self.diagonal[node]
            for single in range(self.singles):
                value = self.single_value[single]
                self.single_inverse[single] = 1.0 / self.diagonal[self.single_node[single]]
                self.folded[self.single_row[single]] -= value * value * self.single_inverse[single]
            for column in range(self.size):
                self.matrix.diagonal[column] = self.folded[self.core_node[column]]
            self.sparse.take_diagonal(self.folded)
            self.dense.take_diagonal(self.folded, self.meter)
        self.matrix.factorise(caution)

    def solve(self, side: Doubles, solution: Doubles) -> int:
        """Solve the system for this right-hand side, into another array."""
        folded = self.folded
        for node in range(self.nodes):
            folded[node] = side[node]
        for single in range(self.singles):
            share = side[self.single_node[single]] * self.single_inverse[single]
            folded[self.single_row[single]] -= self.single_value[single] * share
        self.given = folded
        self.wanted = solution
        self._in_halves(ELIMINATE)
        for column in range(self.size):
            self.core[column] += self.second_core[column]
        self.dense.eliminate(folded, self.core)
        self._in_halves(FORWARD)
        self.matrix.factor.solve_top(self.core)
        self._in_halves(BACKWARD)
        self._in_halves(SUBSTITUTE)
        self.dense.substitute(self.core, folded, solution)
        self.given = side
        self._in_halves(SINGLES)
        return self.meter.spend(self.solve_work)

    def subtract_product(self, vector: Doubles, result: Doubles) -> None:
        """For vector = (x, y), subtract (A'y, Ax) from `result`."""
        core = self.core
        for single in range(self.singles):
            node = self.single_node[single]
            row = self.single_row[single]
            result[node] -= self.single_value[single] * vector[row]
            result[row] -= self.single_value[single] * vector[node]
        for column in range(self.size):
            core[column] = vector[self.core_node[column]]
        self.given = vector
        self.wanted = result
        self._in_halves(MULTIPLY)
        self.dense.subtract_product(vector, core, result, self.core_result)
        for column in range(self.size):
            self.matrix.links.add_column_to(column, self.core_result, -core[column])
            total = self.core_result[column] + self.second_core[column]
            result[self.core_node[column]] += total - self.matrix.links.dot(column, core)
            self.core_result[column] = 0.0
        self.meter.count(self.product_work)

    def _in_halves(self, stage: int) -> None:
        self.stage = stage
        self.offer()
        self._do_half(0)
        self.collect()

    def run(self) -> None:
        self._do_half(1)

    def _do_half(self, half: int) -> None:
        if half == 1 and self.stage in (ELIMINATE, MULTIPLY):
            for column in range(self.size):
                self.second_core[column] = 0.0
        if self.stage == ELIMINATE:
            for column in range(0 if half else self.size):
                self.core[column] = self.given[self.core_node[column]]
            self.sparse.eliminate(half, self.given, self.second_core if half else self.core)
        elif self.stage == FORWARD:
            self.matrix.factor.forward(half, self.core)
        elif self.stage == BACKWARD:
            self.matrix.factor.backward(half, self.core)
        elif self.stage == SUBSTITUTE:
            for column in range(self.size if half else 0):
                self.wanted[self.core_node[column]] = self.core[column]
            self.sparse.substitute(half, self.core, self.given, self.wanted)
        elif self.stage == SINGLES:
            for single in range(half * (self.singles // 2), self.singles // (2 - half)):
                node = self.single_node[single]
                known = self.single_value[single] * self.wanted[self.single_row[single]]
                self.wanted[node] = (self.given[node] - known) * self.single_inverse[single]
        else:
            core_result = self.second_core if half else self.core_result
            self.sparse.subtract_product(half, self.given, self.core, self.wanted, core_result)


def product_work(partition: Partition) -> float:
    """The work of `NewtonSystem.subtract_product`."""
    dense = partition.dense_leaves * (partition.dense_targets + 0.0)
    sparse = max(0.5 * partition.lines.entries - dense, 0.0)
    return NODE_WORK * partition.nodes + LEAF_ENTRY_WORK * sparse + DENSE_ENTRY_SOLVE_WORK * dense


def solve_work(partition: Partition, panels: Panels) -> float:
    """The work of `NewtonSystem.solve`."""
    in_factor = 2.0 * DENSE_ENTRY_SOLVE_WORK * panels.entries + PANEL_SOLVE_WORK * panels.count
    return 1.5 * product_work(partition) + in_factor
