"""The primal network simplex method, with block pricing (Grigoriadis 1986; Kovacs 2015).

An entering arc closes a cycle with the spanning tree, and flow is pushed round that cycle. The
cycle's apex is its node nearest the root. If several arcs limit the flow equally, the leaving arc
is the last one met in going round from the apex in the direction of the flow. That keeps the tree
strongly feasible, and so prevents cycling (Cunningham 1976). At first the supplies are carried by
artificial arcs, which cost more than any path of real arcs.
"""

from __future__ import annotations

from contextlib import suppress
from math import inf, sqrt

import cython

from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.solution import Solution, slack_solution
from simplexd.core.states import AT_LOWER, AT_UPPER, BASIC
from simplexd.native.memory import Storage
from simplexd.structure.network.arcs import Arcs, RowFactors
from simplexd.structure.network.spanning_tree import SpanningTree

# A gain below this share of the artificial arcs' cost is round-off of the potentials.
POTENTIAL_ERROR = 1e-14
BLOCK_FACTOR = 2.0  # a block of prices holds this many times the root of the number of arcs
# The work of pricing an arc, and of visiting a node of the tree.
ARC_WORK = 0.7
TREE_NODE_WORK = 2.0


class NetworkSimplex(Storage):
    """The primal network simplex method. It finds a basis, from which a general method finishes.

    direction[a] is 1 if arc a is outside the spanning tree with zero flow, -1 if it is outside the
    tree with its flow at capacity, and 0 if it is in the tree.
    """

    @cython.annotation_typing(True)
    def __init__(self, factors: RowFactors, monitor: Monitor) -> None:
        self.monitor = monitor
        self.arcs = Arcs(factors)
        self.count = self.arcs.count + 0
        self.tree = SpanningTree(self.arcs.root + 1)
        self.flow = self.doubles(self.count + self.arcs.root)
        self.direction = self.unset_integers(self.count + self.arcs.root)
        self.block = max(int(BLOCK_FACTOR * sqrt(self.count)), 10)
        self.next_arc = 0
        self.tolerance = 0.0

    def find_basis(self) -> Solution:
        """Run the network simplex method, and return its last spanning tree as a basis.

        The method stops when the tree is optimal, when a cycle allows unbounded flow, or when the
        solve reaches its limit on time, iterations or work.
        """
        self.monitor.begin("network")
        with suppress(OutOfTimeError), cython.nogil:
            self._build_first_tree()
            while not self.monitor.is_spent() and self._pivots(self._price()):
                self.monitor.count_iteration(2)
        return self._basis()

    def _build_first_tree(self) -> None:
        """Build the initial spanning tree, in which each node is joined directly to the root.

        A node uses a real arc if one can carry its supply, and otherwise an artificial one.
        """
        largest = 0.0
        for arc in range(self.count):
            self.direction[arc] = 1
            largest = max(largest, abs(self.arcs.cost[arc]))
        dear = (largest or 1.0) * (self.arcs.root + 1)
        self.tolerance = POTENTIAL_ERROR * dear
        root = self.arcs.root
        for node in range(root):
            arc = self.count + node
            self.arcs.tail[arc] = node if self.arcs.supply[node] >= 0.0 else root
            self.arcs.head[arc] = root if self.arcs.supply[node] >= 0.0 else node
            self.arcs.cost[arc] = dear
            self.arcs.capacity[arc] = inf
            self.arcs.variable[arc] = self.arcs.program.columns + node
            self.tree.arc[node] = arc
        for arc in range(self.count):
            node = min(self.arcs.tail[arc], self.arcs.head[arc])
            if node < root and max(self.arcs.tail[arc], self.arcs.head[arc]) == root:
                rival = self.tree.arc[node]
                fits = self.arcs.tail[arc] == self.arcs.tail[rival] and self.arcs.capacity[
                    arc
                ] > abs(self.arcs.supply[node])
                if fits and self.arcs.cost[arc] < self.arcs.cost[rival]:
                    self.tree.arc[node] = arc
        for node in range(root):
            arc = self.tree.arc[node]
            self.direction[arc] = 0
            self.flow[arc] = abs(self.arcs.supply[node])
            self.tree.potential[node] = (
                self.arcs.cost[arc] if self.arcs.tail[arc] == node else -self.arcs.cost[arc]
            )

    def _price(self) -> int:
        """Choose the entering arc by block pricing, or return -1 if no arc improves the objective.

        Blocks of arcs are scanned cyclically, from where the last call stopped. The result is the
        best arc in the first block that has an improving one.
        """
        potential = self.tree.potential
        tail = self.arcs.tail
        head = self.arcs.head
        cost = self.arcs.cost
        best = -1
        best_gain = self.tolerance
        priced = 0
        while best < 0 and priced < self.count:
            end = min(self.next_arc + self.block, self.count)
            for arc in range(self.next_arc, end):
                gain = self.direction[arc] * (
                    potential[tail[arc]] - potential[head[arc]] - cost[arc]
                )
                if gain > best_gain:
                    best = arc
                    best_gain = gain
            priced += end - self.next_arc
            self.next_arc = end if end < self.count else 0
        self.monitor.count(ARC_WORK * priced)
        return best

    def _pivots(self, entering: int) -> bool:
        """Pivot on the entering arc, pushing flow round the cycle that it closes in the tree.

        Return False if there is no entering arc, or if the flow is unbounded.
        """
        if entering < 0:
            return False
        rises = self.direction[entering] > 0
        source = self.arcs.tail[entering] if rises else self.arcs.head[entering]
        sink = self.arcs.head[entering] if rises else self.arcs.tail[entering]
        apex = self.tree.meeting_point(source, sink)
        amount = self.arcs.capacity[entering]
        top = -1  # the node below the leaving arc
        inner = source
        node = source
        while node != apex:  # the flow comes down this side
            room = self._room(self.tree.arc[node], self.tree.parent[node])
            if room < amount:
                amount = room
                top = node
            node = self.tree.parent[node]
        node = sink
        while node != apex:
            room = self._room(self.tree.arc[node], node)
            if room <= amount:
                amount = room
                top = node
                inner = sink
            node = self.tree.parent[node]
        if amount == inf:
            return False
        self.flow[entering] += amount * self.direction[entering]
        visited = self._push(source, apex, -amount) + self._push(sink, apex, amount)
        if top < 0:
            self.direction[entering] = -self.direction[entering]
        else:
            visited += self._swap(entering, top, inner, apex)
        self.monitor.spend(TREE_NODE_WORK * (visited + 10))
        return True

    def _room(self, arc: int, origin: int) -> float:
        """Return how much more flow can be sent along `arc`, starting from its end node `origin`.

        Going with the arc's direction, that is the unused capacity. Going against it, that is the
        current flow.
        """
        if self.arcs.tail[arc] == origin:
            return max(self.arcs.capacity[arc] - self.flow[arc], 0.0)
        return max(self.flow[arc], 0.0)

    def _push(self, node: int, apex: int, amount: float) -> int:
        """Send `amount` of flow up the tree from `node` to its ancestor `apex`.

        Return an estimate of the work done: four times the number of arcs on the path.
        """
        visited = 0
        while node != apex:
            arc = self.tree.arc[node]
            self.flow[arc] += amount if self.arcs.tail[arc] == node else -amount
            node = self.tree.parent[node]
            visited += 4
        return visited

    def _swap(self, entering: int, top: int, inner: int, apex: int) -> int:
        """Replace the tree arc between node `top` and its parent by the arc `entering`.

        `inner` is the end of `entering` that lies in the subtree of `top`, and `apex` is the lowest
        common ancestor of the two ends. Return the number of nodes in that subtree, which is moved.
        """
        leaving = self.tree.arc[top]
        is_full = self.flow[leaving] > 0.5 * self.arcs.capacity[leaving]
        self.flow[leaving] = self.arcs.capacity[leaving] if is_full else 0.0
        self.direction[leaving] = -1 if is_full else 1
        self.direction[entering] = 0
        tail = self.arcs.tail[entering]
        head = self.arcs.head[entering]
        reduced = self.arcs.cost[entering] - self.tree.potential[tail] + self.tree.potential[head]
        outer = head if inner == tail else tail
        return self.tree.move_subtree(
            top, inner, outer, entering, apex, reduced if inner == tail else -reduced
        )

    def _basis(self) -> Solution:
        """Return the basis of the program that corresponds to the current spanning tree.

        If a row's artificial arc is still in the tree, that row's slack is made basic in its place.
        """
        program = self.arcs.program
        basis = slack_solution(program, "optimal")
        for row in range(program.rows):
            basis.row_state[row] = AT_LOWER
        for arc in range(self.count):
            if self.direction[arc] < 0:
                basis.set_state(self.arcs.variable[arc], AT_UPPER)
        for node in range(program.rows):
            basis.set_state(self.arcs.variable[self.tree.arc[node]], BASIC)
        return basis
