"""Recognising a network in a program, and stating it as arcs between nodes.

A program is a network if no column has more than two entries, and some scaling of the rows makes
the entries of each two-entry column equal and opposite. The rows are then nodes, and the columns
are arcs. One extra node, the root, is the other end of the arc for each one-entry column and for
each row's slack.
"""

from __future__ import annotations

from math import inf, sqrt

import cython

from simplexd.core.program import Program
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage

# Scaled entries this close count as equal. A simplex solve then checks the true ones.
SAME_ENTRY = 1e-12
WIDEST_ROW_FACTOR = 1e6  # beyond this the tolerances would mean too little for some rows


class RowFactors(Storage):
    """Finds row scale factors that turn the matrix into a network's incidence matrix.

    It uses union-find on the rows. leader[i] is the parent of row i in its set, and factor[i] is
    the ratio of row i's scale factor to that of its parent.
    """

    @cython.annotation_typing(True)
    def __init__(self, program: Program) -> None:
        self.program = program
        self.leader = self.unset_integers(program.rows)
        self.factor = self.unset_doubles(program.rows)
        for row in range(program.rows):
            self.leader[row] = row
            self.factor[row] = 1.0

    def find(self) -> bool:
        """Return whether some scaling of the rows makes the program a network.

        If so, `self.factor` then holds the scale factor of each row.
        """
        start = self.program.matrix.start
        index = self.program.matrix.index
        value = self.program.matrix.value
        for column in range(self.program.columns):
            entry = start[column]
            if start[column + 1] - entry > 2:
                return False
            if start[column + 1] - entry == 2:
                first = self._lead(index[entry])
                second = self._lead(index[entry + 1])
                one = self.factor[index[entry]] * value[entry]
                other = self.factor[index[entry + 1]] * value[entry + 1]
                if first != second:
                    self.leader[second] = first
                    self.factor[second] = -one / other
                elif not abs(one + other) <= SAME_ENTRY * abs(one):
                    return False
        for row in range(self.program.rows):
            self._lead(row)
            if not 1.0 / WIDEST_ROW_FACTOR <= abs(self.factor[row]) <= WIDEST_ROW_FACTOR:
                return False
        return True

    def _lead(self, row: int) -> int:
        """Return the root of a row's union-find set, and make the root that row's parent.

        Each row's scale factor is stored relative to its parent's, and is adjusted as the path is
        compressed.
        """
        while self.leader[self.leader[row]] != self.leader[row]:
            walker = row
            while self.leader[self.leader[walker]] != self.leader[walker]:
                self.factor[walker] *= self.factor[self.leader[walker]]
                self.leader[walker] = self.leader[self.leader[walker]]
                walker = self.leader[walker]
        return self.leader[row]


class Arcs(Storage):
    """A linear program restated as a minimum-cost flow problem.

    Each node has a `supply`, and each arc carries a flow between 0 and its `capacity`. The array
    `variable` gives the variable of the program that each arc represents. Zero flow means that the
    variable is at its lower bound, or at its upper bound if it has no lower one. A free variable
    has an arc in each direction, and a fixed variable has no arc.

    `count` is the number of these arcs. The arrays have extra room at the end for one artificial
    arc per row of the program.
    """

    @cython.annotation_typing(True)
    def __init__(self, factors: RowFactors) -> None:
        self.program: Program = factors.program
        self.factors = factors
        self.root = self.program.rows + 0
        self.count = 0
        for variable in range(self.program.columns + self.root):
            lower = self.program.lower_of(variable)
            upper = self.program.upper_of(variable)
            self.count += one_if(lower < upper) + one_if(lower == -inf and upper == inf)
        most = self.count + self.root
        self.tail = self.unset_integers(most)
        self.head = self.unset_integers(most)
        self.cost = self.unset_doubles(most)
        self.capacity = self.unset_doubles(most)
        self.variable = self.unset_integers(most)
        self.supply = self.doubles(self.root + 1)
        # Models list similar arcs together. Interleaving them makes each priced block a sample.
        self.stride = max(int(sqrt(self.count)), 1)
        self.place = 0
        self.lap = 0
        with cython.nogil:
            self._add_columns()
            for row in range(self.root):
                self._add(self.program.columns + row, self.root, row, factors.factor[row])

    def _add_columns(self) -> None:
        start = self.program.matrix.start
        index = self.program.matrix.index
        for column in range(self.program.columns):
            entry = start[column]
            length = start[column + 1] - entry
            tail = index[entry] if length > 0 else self.root
            head = index[entry + 1] if length > 1 else self.root
            unit = self.factors.factor[tail] * self.program.matrix.value[entry] if length else 1.0
            self._add(column, tail, head, unit)

    def _add(self, variable: int, tail: int, head: int, unit: float) -> None:
        """Add the network arcs that represent one variable of the linear program.

        A fixed variable gets no arc, a free variable gets one in each direction, and any other gets
        one. Raising the variable by 1 sends `unit` units of flow from node `tail` to node `head`.

        Zero flow on an arc may correspond to a nonzero value of the variable, such as its lower
        bound. The supplies of the two nodes are adjusted to account for that value.
        """
        lower = self.program.lower_of(variable)
        upper = self.program.upper_of(variable)
        base = lower if lower > -inf else upper if upper < inf else 0.0
        self.supply[tail] -= unit * base
        self.supply[head] += unit * base
        if lower < upper and (lower > -inf or upper == inf):
            self._add_arc(
                variable, tail if unit > 0.0 else head, head if unit > 0.0 else tail, abs(unit)
            )
        if lower == -inf:
            self._add_arc(
                variable, head if unit > 0.0 else tail, tail if unit > 0.0 else head, -abs(unit)
            )

    def _add_arc(self, variable: int, tail: int, head: int, flow_per_unit: float) -> None:
        arc = self.place
        self.tail[arc] = tail
        self.head[arc] = head
        self.cost[arc] = self.program.cost_of(variable) / flow_per_unit
        width = self.program.upper_of(variable) - self.program.lower_of(variable)
        self.capacity[arc] = width * abs(flow_per_unit)
        self.variable[arc] = variable
        self.place += self.stride
        if self.place >= self.count:
            self.lap += 1
            self.place = self.lap
