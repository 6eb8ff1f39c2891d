"""The symbolic factorisation: the factor's columns in panels, and which panels update which.

A panel is a supernode, or a slice of a wide one: a chain of columns that share one list of rows,
and so form a dense block. A few stored zeros are accepted to make panels wider.
"""

from __future__ import annotations

import cython

from simplexd.linalg.cholesky.tree import EliminationTree
from simplexd.native.memory import Storage

WIDEST_PANEL = 192  # wide enough for BLAS's full speed, and narrow enough to stop between panels
# A merged panel may hold this many zeros, which cost less than one more panel does, and this share
# of its entries besides.
FREE_ZEROS = 20.0
ZERO_SHARE = 0.1
# The work of a factorisation: for each multiplication in BLAS, each entry of an update that is
# scattered into its panel, each stored entry, and each update or panel.
MULTIPLICATION_WORK = 0.03
SCATTER_WORK = 0.5
STORED_ENTRY_WORK = 2.0
VISIT_WORK = 15.0


class Panels(Storage):
    """The sparsity structure of a Cholesky factor, as panels: dense blocks of adjacent columns.

    Panel p has the columns from first[p] up to first[p + 1]. Its row numbers are
    row[row_start[p]:row_start[p + 1]], and begin with the rows of its diagonal block. Its values
    start at offset block_start[p] of the factor's array of values.

    During factorisation, panel p is updated by some earlier panels. These updates are numbered from
    update_start[p] up to update_start[p + 1]. Update u comes from panel source[u]. It uses the
    source panel's rows from position offset[u] on, skipping those that lie above panel p.
    """

    @cython.annotation_typing(True)
    def __init__(self, tree: EliminationTree) -> None:
        """Group the columns into panels, which gives the factor's size and the work to compute it.

        Call `lay_out` afterwards to build the row and update lists.
        """
        self.tree = tree
        self.size = tree.size
        self.count = 0
        self.first = self.unset_integers(tree.size + 1)
        self.panel_of = self.unset_integers(tree.size)
        self.entries = 0.0  # stored, with the zeros
        self.tallest = 0
        self.work = 0.0  # of one factorisation
        with cython.nogil:
            self._group_columns()

    def _group_columns(self) -> None:
        parent = self.tree.parent
        height = self.tree.height
        begin = end = 0  # the supernode that is growing
        nonzeros = 0.0
        while end < self.size:
            last = end
            added = height[last] + 0.0
            while parent[last] == last + 1 and height[last + 1] == height[last] - 1:
                last += 1
                added += height[last]
            width = last + 1.0 - begin
            stored = width * (height[last] + 0.5 * (width - 1.0))
            zeros = stored - nonzeros - added
            if end > begin and (parent[end - 1] != end or zeros > FREE_ZEROS + ZERO_SHARE * stored):
                self._add_supernode(begin, end)
                begin = end
                nonzeros = 0.0
            nonzeros += added
            end = last + 1
        self._add_supernode(begin, end)
        self.first[self.count] = self.size

    def _add_supernode(self, begin: int, end: int) -> None:
        """Cut the supernode of the columns from `begin` up to `end` into blocks (panels).

        The panels have about equal width, and are appended to the factor's list of panels.
        """
        while begin < end:
            pieces = (end - begin + WIDEST_PANEL - 1) // WIDEST_PANEL
            width = (end - begin) // pieces
            self.first[self.count] = begin
            for column in range(begin, begin + width):
                self.panel_of[column] = self.count
            begin += width
            below = self.tree.height[begin - 1] - 1.0
            stored = width * (width + below)
            self.entries += stored
            self.tallest = max(self.tallest, width + self.tree.height[begin - 1] - 1)
            self.work += VISIT_WORK * (2.0 + min(below, 4.0)) + STORED_ENTRY_WORK * stored
            self.work += MULTIPLICATION_WORK * 0.5 * stored * (width + below)
            if begin == end:
                self.work += SCATTER_WORK * 0.5 * below * below
            self.count += 1

    def width(self, panel: int) -> int:
        return self.first[panel + 1] - self.first[panel]

    def height(self, panel: int) -> int:
        return self.row_start[panel + 1] - self.row_start[panel]

    def reach(self, panel: int, update: int) -> int:
        """Return how many columns of `panel` are changed by one earlier panel during factorisation.

        A panel is a dense block of the Cholesky factor's columns. The earlier panel is
        `self.source[update]`.
        """
        first = self.row_start[self.source[update]] + self.offset[update]
        end = first
        while (
            end < self.row_start[self.source[update] + 1] and self.row[end] < self.first[panel + 1]
        ):
            end += 1
        return end - first

    def work_of(self, panel: int) -> float:
        """Estimate the work of computing a panel, including the updates from earlier panels."""
        stored = self.height(panel) * (self.width(panel) + 0.0)
        work = stored * (STORED_ENTRY_WORK + 0.5 * MULTIPLICATION_WORK * self.width(panel))
        for update in range(self.update_start[panel], self.update_start[panel + 1]):
            source = self.source[update]
            entries = (self.height(source) - self.offset[update] + 0.0) * self.reach(panel, update)
            work += VISIT_WORK + entries * (SCATTER_WORK + MULTIPLICATION_WORK * self.width(source))
        return work

    def lay_out(self) -> None:
        """Build each panel's list of rows, and its list of updates from earlier panels.

        A panel is a dense block of the factor's columns. The number of entries stored in the factor
        must fit in a 32-bit index.
        """
        self.row_start = self.integers(self.count + 1)
        self.block_start = self.integers(self.count + 1)
        self.update_start = self.integers(self.count + 1)
        self.above = self.unset_integers(self.count)  # the tree of the panels
        self.cursor = self.unset_integers(self.count)
        self.latest = self.unset_integers(self.count)
        for panel in range(self.count):
            last = self.first[panel + 1] - 1
            height = self.width(panel) + self.tree.height[last] - 1
            self.row_start[panel + 1] = self.row_start[panel] + height
            self.block_start[panel + 1] = self.block_start[panel] + height * self.width(panel)
            parent = self.tree.parent[last]
            self.above[panel] = self.panel_of[parent] if parent >= 0 else -1
        self.row = self.unset_integers(self.row_start[self.count])
        with cython.nogil:
            self._list_rows()
            self._list_updates(False)
        self.source = self.unset_integers(self.update_start[self.count])
        self.offset = self.unset_integers(self.update_start[self.count])
        with cython.nogil:
            self._list_updates(True)

    def _list_rows(self) -> int:
        """Fill in the row numbers of every panel (block of the factor's columns), in rising order.

        For each entry (i, j) of the matrix with j < i, row i is added to every panel on the path in
        the elimination tree from the panel of column j up to the panel of column i.
        """
        for panel in range(self.count):
            self.cursor[panel] = self.row_start[panel]
            self.latest[panel] = -1
        for row in range(self.size):
            self._append_row(self.panel_of[row], row)
            node = self.tree.order[row]
            steps = 0
            for entry in range(self.tree.graph.start[node], self.tree.graph.start[node + 1]):
                column = self.tree.place[self.tree.graph.neighbour[entry]]
                steps += 1
                if column < row:
                    panel = self.panel_of[column]
                    while self.latest[panel] != row:
                        self._append_row(panel, row)
                        panel = self.above[panel]
                        steps += 1
            self.tree.meter.spend(3.0 * steps)
        return 0

    def _append_row(self, panel: int, row: int) -> None:
        self.row[self.cursor[panel]] = row
        self.cursor[panel] += 1
        self.latest[panel] = row

    def _list_updates(self, has_room: bool) -> None:
        """Find, for each panel (block of the factor's columns), the earlier panels that update it.

        The first call, with `has_room` false, only counts them, so that arrays can be allocated.
        The second call, with `has_room` true, fills those arrays.
        """
        for panel in range(self.count):
            self.cursor[panel] = self.update_start[panel]
        for panel in range(self.count):
            previous = panel
            for offset in range(self.width(panel), self.height(panel)):
                target = self.panel_of[self.row[self.row_start[panel] + offset]]
                if target != previous:
                    if has_room:
                        self.source[self.cursor[target]] = panel
                        self.offset[self.cursor[target]] = offset
                    self.cursor[target] += 1
                    previous = target
        if not has_room:
            for panel in range(self.count):
                self.update_start[panel + 1] = self.update_start[panel] + self.cursor[panel]
