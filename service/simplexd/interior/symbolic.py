"""Analysing the sparsity pattern of the interior-point method's Newton system.

The analysis finds the structure of the Cholesky factor, and estimates the work of one iteration.
"""

from __future__ import annotations

import cython

from simplexd.interior.newton import product_work, solve_work
from simplexd.interior.partition import PAIR_WORK, Partition, adjacency_of
from simplexd.interior.standard_form import StandardForm
from simplexd.linalg.cholesky.ordering import MinimumFill
from simplexd.linalg.cholesky.panels import MULTIPLICATION_WORK, Panels
from simplexd.linalg.cholesky.tree import EliminationTree
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.work import WorkMeter

# The core with rows as leaves is tried first if it is at most this share of the other's size.
TALL_CORE_SHARE = 0.8
# The second is tried too if a factorisation costs more than this many solves, and than the first
# ordering did, unless it is this many times as large.
DEAR_SOLVES = 4.0
SECOND_CORE_FACTOR = 3.0
SECOND_FACTOR_ROOM = 1.5  # its ordering stops once its factor has this many times the entries
# An iteration takes about this many solves and products, and this work for each node besides.
SOLVES_PER_ITERATION = 4.0
PRODUCTS_PER_ITERATION = 2.0
ITERATION_NODE_WORK = 25.0
# The bytes that the method takes for each node, each entry of A, each entry of the core's graph
# with its room in the ordering and its value, and each entry of a dense block or the factor.
NODE_BYTES = 420.0
ADJACENCY_ENTRY_BYTES = 45.0
GRAPH_ENTRY_BYTES = 24.0
FACTOR_ENTRY_BYTES = 9.0
LARGEST_ARRAY = 1e9  # entries, within the range of an index even with some room to spare


class Symbolic:
    """The symbolic analysis of the Newton system.

    It holds which unknowns are eliminated before the Cholesky factorisation (`partition`), the
    factor's structure (`panels`), and the estimated work of a factorisation, a solve and an
    iteration.
    """

    @cython.annotation_typing(True)
    def __init__(self, partition: Partition, panels: Panels) -> None:
        self.partition = partition
        self.panels = panels
        dense = partition.dense_leaves * (partition.dense_targets + 0.0)
        self.factorise_work = (
            panels.work
            + PAIR_WORK * (partition.pairs + 0.5 * panels.tree.graph.entries)
            + dense * (0.5 + 0.5 * MULTIPLICATION_WORK * partition.dense_targets)
        )
        self.solve_work = (
            solve_work(partition, panels) + 0.25 * ITERATION_NODE_WORK * partition.nodes
        )
        self.iteration_work = (
            self.factorise_work
            + SOLVES_PER_ITERATION * self.solve_work
            + PRODUCTS_PER_ITERATION * product_work(partition)
        )


def analyse(form: StandardForm, memory: float, meter: WorkMeter) -> Symbolic | None:
    """Analyse the Newton system symbolically, choosing the primal or the dual normal equations.

    It picks the one that looks cheaper. Return None if neither fits in `memory` bytes.
    """
    room = (
        memory
        - NODE_BYTES * (form.rows + form.columns)
        - 2.0 * ADJACENCY_ENTRY_BYTES * form.matrix.entries
    )
    if room < 0.0:
        return None
    adjacency: ColumnMatrix = adjacency_of(form.matrix)
    meter.spend(3.0 * adjacency.entries)
    normal = Partition(adjacency, form.columns, False)
    tall = Partition(adjacency, form.columns, True)
    is_tall = tall.size < TALL_CORE_SHARE * normal.size
    before = meter.work
    first = _analyse_partition(tall if is_tall else normal, room, LARGEST_ARRAY, meter)
    second = normal if is_tall else tall
    if first is None:
        return _analyse_partition(second, room, LARGEST_ARRAY, meter)
    is_dear = first.factorise_work > max(DEAR_SOLVES * first.solve_work, meter.work - before)
    if not is_dear or second.size > SECOND_CORE_FACTOR * first.partition.size:
        return first
    room -= GRAPH_ENTRY_BYTES * first.panels.tree.graph.entries
    other = _analyse_partition(second, room, SECOND_FACTOR_ROOM * first.panels.entries, meter)
    return first if other is None or other.iteration_work >= first.iteration_work else other


def _analyse_partition(
    partition: Partition, room: float, most_entries: float, meter: WorkMeter
) -> Symbolic | None:
    """Compute a fill-reducing ordering and the structure of the Cholesky factor.

    `partition` says which unknowns of the Newton system are left to factorise. Return None if more
    than `room` bytes would be needed, or the factor would have more than `most_entries` entries.
    """
    dense = partition.dense_targets * (partition.dense_targets + partition.dense_leaves + 0.0)
    room -= FACTOR_ENTRY_BYTES * dense
    if room < 0.0 or dense > LARGEST_ARRAY:
        return None
    graph = partition.graph(min(room / GRAPH_ENTRY_BYTES, 2.0 * most_entries, LARGEST_ARRAY), meter)
    if graph is None:
        return None
    room -= GRAPH_ENTRY_BYTES * graph.entries
    most_entries = min(room / FACTOR_ENTRY_BYTES, most_entries, LARGEST_ARRAY)
    ordering = MinimumFill(graph, meter)
    tree = EliminationTree(graph, meter)
    with cython.nogil:
        fits = ordering.run(most_entries)
        if fits:
            tree.grow(ordering.order)
    if not fits:
        return None
    panels = Panels(tree)
    return Symbolic(partition, panels) if panels.entries <= most_entries else None
