"""Forming and factorising the reduced Newton matrix, on one thread or on several.

The Newton system has an unknown for each column and each row of the constraint matrix. Some of
these unknowns, chosen in partition.py, are eliminated first. They belong to the columns with one
entry, and also either to other columns or to rows. The reduced matrix is the Schur complement that
remains.

The code calls the reduced matrix the "core". It calls the eliminated unknowns "leaves", except for
those of the columns with one entry.
"""

from __future__ import annotations

from functools import partial
from math import floor

import cython

from simplexd.core.team import Team
from simplexd.interior.leaves import DenseLeaves, SparseLeaves
from simplexd.interior.partition import PAIR_WORK, Partition
from simplexd.linalg.cholesky.factor import Cholesky
from simplexd.linalg.cholesky.numeric import ColumnSource, PanelFactoriser
from simplexd.linalg.cholesky.panels import Panels
from simplexd.linalg.cholesky.schedule import Schedule
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.memory import Storage
from simplexd.native.work import WorkMeter

# The diagonal is raised by this share, a few units of round-off. A row that depends on others then
# has a pivot that is tiny but true, and so drops out of the solves.
DIAGONAL_LIFT = 1e-15
SHARED_WORK = 3e5  # a smaller factorisation is over before a helper has woken


class CoreMatrix(Storage):
    """The matrix left when some of the Newton system's unknowns are eliminated, and its factor.

    The matrix is the sum of three parts: the array `diagonal`, the sparse matrix `links`, and the
    Schur complement terms from the elimination. `links` holds each entry of the constraint matrix
    whose row and column have both escaped elimination.

    Rows and columns are in the order of the Cholesky factor. Column k is unknown number node[k] of
    the full Newton system.
    """

    @cython.annotation_typing(True)
    def __init__(self, partition: Partition, panels: Panels, meter: WorkMeter) -> None:
        self.partition = partition
        self.panels = panels
        self.meter = meter
        self.size = partition.size
        self.lift = self.doubles(1)  # which the factorisers share
        self.diagonal = self.unset_doubles(self.size)
        self.node = self.unset_integers(self.size)
        for column in range(self.size):
            self.node[column] = partition.core[panels.tree.order[column]]
        self.sparse = SparseLeaves(partition)
        self.dense = DenseLeaves(partition)
        self.links = ColumnMatrix(self.size)
        self.links.reserve(self.size, partition.adjacency.entries // 2)
        self.lower = ColumnMatrix(self.size)
        self.lower.reserve(self.size, panels.tree.graph.entries // 2 + self.size)
        panels.lay_out()
        self.factor = Cholesky(panels, self.lower)
        self.own = PanelFactoriser(self.factor, CoreColumns(self, meter))
        self.team: Team | None = None
        with cython.nogil:
            self.sparse.fill(self.node)
            self.dense.fill(self.node, panels.tree.place)
            self._lay_out()

    def _lay_out(self) -> int:
        """Build the sparsity pattern of the lower triangle of the matrix to be factorised.

        That matrix is what remains of the Newton matrix after some unknowns are eliminated. An
        entry of the constraint matrix appears in it directly if neither the entry's row nor its
        column was eliminated. Such entries are copied to the sparse matrix `self.links`.
        """
        place = self.panels.tree.place
        start = self.panels.tree.graph.start
        node_start = self.partition.adjacency.start
        for column in range(self.size):
            number = self.panels.tree.order[column]
            self.lower.append(column, 0.0)
            for entry in range(start[number], start[number + 1]):
                row = place[self.panels.tree.graph.neighbour[entry]]
                if row > column:
                    self.lower.append(row, 0.0)
            self.lower.end_column()
            node = self.node[column]
            for entry in range(node_start[node], node_start[node + 1]):
                other = self.partition.role[self.partition.adjacency.index[entry]]
                if other >= 0 and place[other] > column:
                    self.links.append(place[other], self.partition.adjacency.value[entry])
            self.links.end_column()
            read = start[number + 1] - start[number] + self.partition.length(node)
            self.meter.spend(4.0 * read)
        return 0

    def share_with(self, team: Team) -> None:
        """Use the thread pool `team` for later factorisations.

        The pool is not used for a very small matrix, since waking another thread would take longer
        than the factorisation itself.
        """
        if self.team is None and self.panels.work + self.partition.pairs > SHARED_WORK:
            self.team = team
            self.schedule = Schedule(self.panels, team.size)
            self.helpers_meters: list[WorkMeter] = [WorkMeter() for _ in range(team.size - 1)]
            self.workers: list[PanelFactoriser] = [self.own]
            self.workers += [
                PanelFactoriser(self.factor, CoreColumns(self, meter))
                for meter in self.helpers_meters
            ]

    def factorise(self, caution: float) -> None:
        """Form the reduced Newton matrix, and compute its Cholesky factorisation.

        As regularisation, each diagonal entry is first enlarged by a tiny fraction of itself. That
        fraction is proportional to `caution`, which is normally 1.
        """
        self.lift[0] = 1.0 + caution * DIAGONAL_LIFT
        if self.team is None:
            with cython.nogil:
                self.own.factorise()
            return
        before = sum([meter.work for meter in self.helpers_meters])
        self.schedule.restart()
        self.team.share(
            [
                partial(worker.take_tasks, self.schedule, number % 2)
                for number, worker in enumerate(self.workers)
            ]
        )
        self.meter.count(sum([meter.work for meter in self.helpers_meters]) - before)


class CoreColumns(ColumnSource):
    """Computes columns of the reduced Newton matrix for one thread of the factorisation."""

    # Keep the matrix's parts and not the CoreMatrix itself: a reference cycle would delay freeing
    # the CoreMatrix.

    @cython.annotation_typing(True)
    def __init__(self, matrix: CoreMatrix, meter: WorkMeter) -> None:
        super().__init__(meter)
        self.diagonal = matrix.diagonal
        self.lift = matrix.lift
        self.links = matrix.links
        self.sparse = matrix.sparse
        self.dense = matrix.dense
        self.lower = matrix.lower
        self.total = self.doubles(matrix.size)

    def form(self, begin: int, end: int) -> int:
        total = self.total
        start = self.lower.start
        terms = start[end] - start[begin] + 0.0
        for column in range(begin, end):
            total[column] = self.diagonal[column]
            for entry in range(self.links.start[column], self.links.start[column + 1]):
                total[self.links.index[entry]] += self.links.value[entry]
            terms += self.sparse.add_to_column(column, total)
            self.dense.add_to_column(column, total)
            total[column] *= self.lift[0]
            for entry in range(start[column], start[column + 1]):
                self.lower.value[entry] = total[self.lower.index[entry]]
                total[self.lower.index[entry]] = 0.0
        return self.meter.spend(floor(PAIR_WORK * terms))
