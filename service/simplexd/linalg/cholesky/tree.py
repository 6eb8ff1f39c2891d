"""The elimination tree of an ordered graph, and the column counts of its Cholesky factor."""

from __future__ import annotations

import cython

from simplexd.linalg.cholesky.graph import Graph
from simplexd.native.memory import Integers, Storage
from simplexd.native.work import WorkMeter

TREE_WORK = 3.0  # for each entry of the graph in each pass, since every step follows a pointer


class EliminationTree(Storage):
    """The elimination tree of a symmetric matrix, with the entry count of each column of L.

    A column's `parent` is the row of its first entry below the diagonal of L, or -1.

    order[k] is the graph node that is column k, and `place` maps a node back to its column.
    `height` is the number of entries in each column of L, including the diagonal. Columns are
    numbered in postorder, and a column's child with the most entries comes just before it.
    """

    @cython.annotation_typing(True)
    def __init__(self, graph: Graph, meter: WorkMeter) -> None:
        self.graph = graph
        self.meter = meter
        self.size = graph.size
        self.order = self.unset_integers(graph.size)
        self.place = self.unset_integers(graph.size)
        self.parent = self.unset_integers(graph.size)
        self.height = self.integers(graph.size)
        self.ancestor = self.unset_integers(graph.size)
        self.span = self.unset_integers(graph.size)  # the size of a column's subtree
        self.first_scratch = self.unset_integers(graph.size)
        self.second_scratch = self.unset_integers(graph.size)
        self.entries = 0.0
        self.operations = 0.0  # the multiplications of a factorisation

    def grow(self, order: Integers) -> int:
        """Build the tree and the column counts for the given elimination order.

        `self.order` receives an equivalent order: a postorder of the tree, with the same fill.
        """
        for column in range(self.size):
            self.order[column] = order[column]
            self.place[order[column]] = column
        self._find_parents()
        self._renumber()
        self._count_entries()
        self._renumber()
        for column in range(self.size):
            self.entries += self.height[column]
            self.operations += 0.5 * self.height[column] * self.height[column]
        return 0

    def _find_parents(self) -> int:
        """Compute each column's parent in the tree, by Liu's algorithm with path compression."""
        for column in range(self.size):
            self.parent[column] = self.ancestor[column] = -1
            node = self.order[column]
            for entry in range(self.graph.start[node], self.graph.start[node + 1]):
                below = self.place[self.graph.neighbour[entry]]
                while 0 <= below < column:
                    above = self.ancestor[below]
                    self.ancestor[below] = column
                    if above < 0:
                        self.parent[below] = column
                    below = above
            self.meter.spend(TREE_WORK * (self.graph.start[node + 1] - self.graph.start[node] + 5))
        return 0

    def _renumber(self) -> None:
        """Renumber the columns in a postorder of the elimination tree.

        Working from the roots down, each subtree is given a range of consecutive numbers. A
        column's child with the most entries is numbered just before that column.
        """
        tallest = self.ancestor
        number = self.first_scratch
        free_end = self.second_scratch
        for column in range(self.size):
            self.span[column] = 1
            tallest[column] = -1
        for column in range(self.size):
            parent = self.parent[column]
            if parent >= 0:
                self.span[parent] += self.span[column]
                if tallest[parent] < 0 or self.height[column] >= self.height[tallest[parent]]:
                    tallest[parent] = column
        roots_end = self.size
        for column in range(self.size - 1, -1, -1):
            parent = self.parent[column]
            if parent < 0:
                number[column] = roots_end - 1
                roots_end -= self.span[column]
            elif tallest[parent] == column:
                number[column] = number[parent] - 1
            else:
                number[column] = free_end[parent] - 1
                free_end[parent] -= self.span[column]
            free_end[column] = number[column]
            if tallest[column] >= 0:
                free_end[column] -= self.span[tallest[column]]
        for column in range(self.size):
            self.place[self.order[column]] = number[column]
            if self.parent[column] >= 0:
                self.parent[column] = number[self.parent[column]]
        self._permute(self.order, number)
        self._permute(self.parent, number)
        self._permute(self.height, number)
        self._permute(self.span, number)

    def _permute(self, array: Integers, number: Integers) -> None:
        for column in range(self.size):
            self.second_scratch[number[column]] = array[column]
        for column in range(self.size):
            array[column] = self.second_scratch[column]

    def _count_entries(self) -> int:
        """Count the entries of each column of L without forming L (Gilbert, Ng and Peyton 1994).

        The columns in which row i of L has entries form a subtree of the elimination tree, with
        root i. For each such subtree, add 1 at each of its leaves, subtract 1 at the lowest common
        ancestor of each two successive leaves, and subtract 1 at the parent of its root. A column's
        count is then the sum of these numbers over that column and all its descendants.
        """
        last_neighbour = self.first_scratch
        last_leaf = self.second_scratch
        for column in range(self.size):
            last_neighbour[column] = last_leaf[column] = -1
            self.ancestor[column] = column
        for column in range(self.size):
            first_descendant = column - self.span[column] + 1
            if first_descendant == column:
                self.height[column] += 1
            node = self.order[column]
            for entry in range(self.graph.start[node], self.graph.start[node + 1]):
                row = self.place[self.graph.neighbour[entry]]
                if row > column:
                    if last_neighbour[row] < first_descendant:
                        self.height[column] += 1
                        if last_leaf[row] >= 0:
                            self.height[self._open_ancestor(last_leaf[row])] -= 1
                        last_leaf[row] = column
                    last_neighbour[row] = column
            parent = self.parent[column]
            if parent >= 0:
                self.height[parent] -= 1
                self.ancestor[column] = parent
            self.meter.spend(TREE_WORK * (self.graph.start[node + 1] - self.graph.start[node] + 20))
        for column in range(self.size):
            if self.parent[column] >= 0:
                self.height[self.parent[column]] += self.height[column]
        return 0

    def _open_ancestor(self, column: int) -> int:
        """Return the lowest unfinished node on the tree path from `column` up to the root.

        The path includes `column` itself. A node is finished once it has been dealt with by the
        postorder traversal that counts the entries in each column of L (`_count_entries`). The
        search is the find step of union-find, with path halving.
        """
        while self.ancestor[column] != column:
            self.ancestor[column] = self.ancestor[self.ancestor[column]]
            column = self.ancestor[column]
        return column
