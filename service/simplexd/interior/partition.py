"""Choosing which unknowns of the Newton system to eliminate before the Cholesky factorisation.

The system has one unknown for each column of the constraint matrix A, and one for each row. The
unknowns of columns with one entry (singletons) are eliminated first. Each of these eliminations
only adds to the diagonal entry of one row.

Next, there is a choice between two kinds of unknown to eliminate. Eliminating the columns' unknowns
gives the normal equations. Eliminating the rows' unknowns gives the normal equations of the dual
program, which are far smaller for a model with many more rows than columns.

Eliminating an unknown creates fill between all the unknowns in its equation. So a row or column
with many entries is not eliminated, since it would make the remaining matrix dense.

In the code, "leaves" are the unknowns eliminated in the second step. The "core" is the set of
unknowns that remain, whose matrix is factorised.
"""

from __future__ import annotations

import cython

from simplexd.linalg.cholesky.graph import Graph
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage
from simplexd.native.work import WorkMeter

SINGLE = -1
LEAF = -2
DENSE_LEAF = -3
# A row or column is long above this many entries. The threshold is doubled until the long ones are
# at most this share of the other side, since a core of mostly long ones is dense in any case.
DENSE_NODE = 40
LONG_SHARE = 0.1
# A leaf that meets this share of the core, and this many nodes, is faster in a dense block.
DENSE_LEAF_SHARE = 0.25
SHORTEST_DENSE_LEAF = 12
PAIR_WORK = 0.7  # of one product of two entries of a sparse leaf


class Partition(Storage):
    """A split of the Newton system's unknowns into those eliminated first and those factorised.

    There is one unknown, called a node, for each column and each row of the constraint matrix. The
    array `role` says what happens to each node:

    - SINGLE: it is a column with one entry, and is eliminated.
    - LEAF: it is another eliminated node, with its entries stored sparsely.
    - DENSE_LEAF: it is another eliminated node, with its entries stored in a dense block.
    - A number k >= 0: it is the k-th node left to factorise, and core[k] is that node.

    Column i of the matrix `adjacency` lists the constraint matrix's entries for node i. The list
    for a row omits the entries in SINGLE columns.
    """

    @cython.annotation_typing(True)
    def __init__(self, adjacency: ColumnMatrix, columns: int, by_rows: bool) -> None:
        """Choose which unknowns of the Newton system to eliminate before the factorisation.

        The system has an unknown for each column and each row of the constraint matrix. `adjacency`
        lists the entries of each column and then of each row, and `columns` is the number of
        columns.

        Columns with one entry are always eliminated. The other eliminated unknowns are chosen among
        the rows if `by_rows` is true, and among the columns if it is false.
        """
        self.adjacency = adjacency
        self.columns = columns
        self.nodes = adjacency.columns
        self.by_rows = by_rows
        self.role = self.integers(self.nodes)
        self.core = self.unset_integers(self.nodes)
        self.is_dense_target = self.integers(self.nodes)  # by node: a dense leaf meets it
        self.size = 0
        self.dense_leaves = 0
        self.dense_targets = 0
        self.pairs = 0.0  # the products in forming the core from the sparse leaves
        with cython.nogil:
            self._choose_leaves()
            self._number_core()

    def length(self, node: int) -> int:
        return self.adjacency.start[node + 1] - self.adjacency.start[node]

    def _choose_leaves(self) -> None:
        """Mark the unknowns of the Newton system to eliminate before the Cholesky factorisation.

        The system has an unknown for each column and each row of the constraint matrix. Every
        singleton column (a column with one entry) is marked.

        If `self.by_rows` is false, the other columns are marked too. If it is true, the rows that
        have an entry in a singleton column are marked instead; any other row would have a zero
        pivot. In both cases, a row or column with very many entries is left unmarked.
        """
        others = self.nodes - self.columns
        if self.by_rows:
            others = self.columns
        for column in range(self.columns):
            if self.length(column) == 1:
                self.role[column] = SINGLE
                if self.by_rows:
                    self.role[self.adjacency.index[self.adjacency.start[column]]] = LEAF
                    others -= 1
            elif not self.by_rows:
                self.role[column] = LEAF
        longest = DENSE_NODE
        while self._count_longer(longest) > LONG_SHARE * others:
            longest *= 2
        for node in range(self.nodes):
            if self.role[node] == LEAF and self.length(node) > longest:
                self.role[node] = 0

    def _count_longer(self, length: int) -> int:
        count = 0
        for node in range(self.nodes):
            count += one_if(self.role[node] == LEAF and self.length(node) > length)
        return count

    def _number_core(self) -> None:
        for node in range(self.nodes):
            if self.role[node] == 0:
                self.role[node] = self.size
                self.core[self.size] = node
                self.size += 1
        dense = max(DENSE_LEAF_SHARE * self.size, SHORTEST_DENSE_LEAF)
        for node in range(self.nodes):
            if self.role[node] == LEAF and self.length(node) < dense:
                self.pairs += 0.5 * self.length(node) * (self.length(node) + 1.0)
            elif self.role[node] == LEAF:
                self.role[node] = DENSE_LEAF
                self.dense_leaves += 1
                for entry in range(self.adjacency.start[node], self.adjacency.start[node + 1]):
                    self.dense_targets += 1 - self.is_dense_target[self.adjacency.index[entry]]
                    self.is_dense_target[self.adjacency.index[entry]] = 1

    def graph(self, most_entries: float, meter: WorkMeter) -> Graph | None:
        """Build the sparsity graph of the matrix for the Cholesky factorisation.

        That matrix is what remains of the Newton matrix once the unknowns chosen by this partition
        are eliminated. Give up and return None if, part-way through, the graph is found to have
        more than `most_entries` entries. The work is counted on `meter`.
        """
        graph = Graph(self.size)
        self.seen = self.integers(self.size)
        done = 0
        while done < self.size:
            if graph.entries > most_entries:
                return None
            graph.reserve(
                graph.entries + graph.entries // 2 + self.adjacency.entries + self.size + 1
            )
            with cython.nogil:
                while done < self.size and graph.entries + self.size < graph.capacity:
                    meter.spend(PAIR_WORK * self._list_neighbours(graph, done))
                    done += 1
        return graph

    def _list_neighbours(self, graph: Graph, number: int) -> float:
        """Append the adjacency list of node `number` to `graph`. Return an estimate of the work.

        `graph` is the sparsity pattern of the matrix for the Cholesky factorisation: the Newton
        matrix after some unknowns have been eliminated. Its nodes are the remaining unknowns.
        """
        start = self.adjacency.start
        index = self.adjacency.index
        node = self.core[number]
        self.seen[number] = number + 1
        full = graph.entries + self.size - 1
        read = 0.0
        if self.is_dense_target[node]:
            for other in range(self.size):
                if self.is_dense_target[self.core[other]]:
                    self._join(graph, number, other)
            read += self.size
        for entry in range(start[node], start[node + 1]):
            other = index[entry]
            if graph.entries == full:
                break
            if self.role[other] >= 0:
                self._join(graph, number, self.role[other])
            elif self.role[other] == LEAF:
                for link in range(start[other], start[other + 1]):
                    self._join(graph, number, self.role[index[link]])
                read += start[other + 1] - start[other]
            read += 3.0
        graph.start[number + 1] = graph.entries
        return read

    def _join(self, graph: Graph, number: int, other: int) -> None:
        graph.neighbour[graph.entries] = other
        graph.entries += one_if(self.seen[other] <= number)
        self.seen[other] = number + 1


def adjacency_of(matrix: ColumnMatrix) -> ColumnMatrix:
    """Build the adjacency lists of the bipartite graph that joins a matrix's columns to its rows.

    With n columns, node j is column j and node n + i is row i. Each entry of `matrix` is an edge.
    Column k of the result lists the neighbours of node k, with the values of those entries.

    A column that has only one entry is omitted from its row's list.
    """
    columns = matrix.columns
    nodes = columns + matrix.rows
    adjacency = ColumnMatrix(nodes)
    adjacency.reserve(nodes + 1, 2 * matrix.entries)
    # Each row's count goes two places on, so that filling leaves the starts where they belong.
    for column in range(columns):
        adjacency.start[column + 1] = matrix.start[column + 1]
        for entry in range(matrix.start[column], matrix.start[column + 1]):
            adjacency.index[entry] = columns + matrix.index[entry]
            adjacency.value[entry] = matrix.value[entry]
            adjacency.start[adjacency.index[entry] + 2] += one_if(
                matrix.start[column + 1] - matrix.start[column] > 1
            )
    adjacency.start[columns + 1] = matrix.entries
    for node in range(columns, nodes):
        adjacency.start[node + 2] += adjacency.start[node + 1]
    for column in range(columns):
        if matrix.start[column + 1] - matrix.start[column] > 1:
            for entry in range(matrix.start[column], matrix.start[column + 1]):
                place = adjacency.start[adjacency.index[entry] + 1]
                adjacency.start[adjacency.index[entry] + 1] += 1
                adjacency.index[place] = column
                adjacency.value[place] = matrix.value[entry]
    adjacency.columns = nodes
    adjacency.entries = adjacency.start[nodes]
    return adjacency
