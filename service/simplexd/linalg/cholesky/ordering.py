"""A fill-reducing ordering: eliminate next the node that adds the least fill, approximately.

The elimination is simulated on a quotient graph, with the degree bounds, absorption and merging of
Amestoy, Davis and Duff (1996). An eliminated node becomes an element, which stands for the clique
of its neighbours. Nodes with identical neighbours are merged, and eliminated together. A node is
ranked by its estimated fill divided by the square root of the number of nodes that it stands for,
after Rothberg and Eisenstat (1998).
"""

from __future__ import annotations

from math import sqrt

import cython

from simplexd.linalg.cholesky.graph import Graph
from simplexd.native.memory import Storage
from simplexd.native.work import WorkMeter

# A node whose degree is this many times the root of the graph's size goes last, unexamined. Keeping
# its degree up to date would take quadratic time.
CROWDED_DEGREE = 10.0
# The work of visiting an entry of a list, and of updating a node. Both miss the caches often.
LIST_ENTRY_WORK = 2.0
NODE_UPDATE_WORK = 15.0


class Buckets(Storage):
    """A bucket queue: a doubly linked list of nodes for each integer score, lowest taken first."""

    def __init__(self, size: int) -> None:
        self.size = size  # also the dummy node that ends every list
        self.lowest = 0
        self.first = self.unset_integers(size + 1)
        self.following = self.unset_integers(size + 1)
        self.preceding = self.unset_integers(size + 1)  # -1 - score for the first of a list
        for score in range(size + 1):
            self.first[score] = size

    def insert(self, node: int, score: int) -> None:
        head = self.first[score]
        self.following[node] = head
        self.preceding[node] = -1 - score
        self.preceding[head] = node
        self.first[score] = node
        self.lowest = min(self.lowest, score)

    def remove(self, node: int) -> None:
        before = self.preceding[node]
        after = self.following[node]
        self.preceding[after] = before
        if before >= 0:
            self.following[before] = after
        else:
            self.first[-1 - before] = after

    def pop(self) -> int:
        while self.first[self.lowest] == self.size:
            self.lowest += 1
        node = self.first[self.lowest]
        self.remove(node)
        return node


class MinimumFill(Storage):
    """Computes an approximate minimum-fill elimination order of a graph's nodes, into `order`.

    It works on a quotient graph, in which an eliminated node becomes an element: the clique of its
    neighbours. Each node has a list in the array `pool`. An uneliminated node i lists its adjacent
    elements, of which there are elements[i], and then its other neighbours. An element lists the
    nodes of its clique.

    A node's `weight` is the number of original nodes that it stands for, since nodes with identical
    neighbours are merged. The weight is zero once the node is merged into another or eliminated,
    and is negated while the node is in the newest element.
    """

    @cython.annotation_typing(True)
    def __init__(self, graph: Graph, meter: WorkMeter) -> None:
        size = graph.size
        self.graph = graph
        self.meter = meter
        self.size = size
        self.capacity = graph.entries + graph.entries // 4 + 2 * size
        self.pool = self.unset_integers(self.capacity)
        self.spare_pool = self.unset_integers(self.capacity)
        self.used = 0
        self.start = self.integers(size)
        self.length = self.integers(size)
        self.elements = self.integers(size)
        self.weight = self.integers(size)
        self.degree = self.integers(size)  # of an element, the weight of its nodes
        # Of an element, `stamp` plus its weight outside the newest element; zero once absorbed.
        self.outside = self.doubles(size)
        self.stamp = 2.0
        self.next_member = self.unset_integers(size)
        self.last_member = self.unset_integers(size)
        self.hash = self.unset_integers(size)
        self.hash_first = self.unset_integers(size)
        self.hash_next = self.unset_integers(size)
        self.buckets = Buckets(size)
        self.order = self.unset_integers(size)
        self.ordered = 0
        self.waiting = 0
        self.visited = 0.0
        self.entries = 0.0

    def run(self, most_entries: float) -> bool:
        """Compute the elimination order into `self.order`, and return True.

        Stop and return False once the Cholesky factor is seen to need over `most_entries` entries.
        """
        self._load()
        while self.waiting > 0:
            if self.used + self.waiting > self.capacity:
                self._compact()
            pivot = self.buckets.pop()
            ordered = self.ordered
            self._emit(pivot)
            self._form_element(pivot)
            self._measure_elements(pivot)
            self._update_nodes(pivot)
            self._merge_twins(pivot)
            self._rescore(pivot)
            degree = self.degree[pivot]
            width = self.ordered - ordered
            self.entries += width * (degree + 0.5 * width)
            if self.entries + 0.5 * degree * degree > most_entries:
                return False
            self.meter.spend(LIST_ENTRY_WORK * self.visited + NODE_UPDATE_WORK * self.length[pivot])
            self.visited = 0.0
        return True

    def _load(self) -> int:
        """Copy the graph's adjacency lists into the working storage on which elimination is run.

        Nodes of very high degree are not copied. They are put at the end of the elimination order.
        """
        start = self.graph.start
        crowded = CROWDED_DEGREE * sqrt(self.size)
        last = self.size
        for node in range(self.size):
            self.hash_first[node] = self.next_member[node] = -1
            self.last_member[node] = node
            if start[node + 1] - start[node] > crowded:
                last -= 1
                self.order[last] = node
            else:
                self.weight[node] = 1
        self.waiting = last
        for node in range(self.size):
            if self.weight[node]:
                self.start[node] = self.used
                for entry in range(start[node], start[node + 1]):
                    other = self.graph.neighbour[entry]
                    self.pool[self.used] = other
                    self.used += self.weight[other]
                self.degree[node] = self.length[node] = self.used - self.start[node]
                self.buckets.insert(node, self.degree[node])
        return self.meter.spend(self.graph.entries + NODE_UPDATE_WORK * self.size)

    def _compact(self) -> None:
        """Reclaim unused storage, by packing the live adjacency lists into a second array.

        The two arrays then exchange roles.
        """
        target = self.spare_pool
        self.used = 0
        for node in range(self.size):
            for offset in range(self.length[node]):
                target[self.used + offset] = self.pool[self.start[node] + offset]
            self.start[node] = self.used
            self.used += self.length[node]
        self.spare_pool = self.pool
        self.pool = target
        self.visited += self.used

    def _emit(self, node: int) -> None:
        """Append a node, and the nodes merged into it, to the elimination order."""
        self.waiting -= abs_weight(self.weight[node])
        self.weight[node] = 0
        while node >= 0:
            self.order[self.ordered] = node
            self.ordered += 1
            node = self.next_member[node]

    def _form_element(self, pivot: int) -> None:
        """Eliminate the pivot node, turning it into a new element of the quotient graph.

        An element is the clique that an elimination creates. The new one lists all the pivot's
        neighbours, and replaces (absorbs) the elements that were adjacent to the pivot.
        """
        first = self.start[pivot]
        begin = self.used
        self.degree[pivot] = 0
        for place in range(first, first + self.elements[pivot]):
            element = self.pool[place]
            self._collect(pivot, self.start[element], self.start[element] + self.length[element])
            self._absorb(element)
        self._collect(pivot, first + self.elements[pivot], first + self.length[pivot])
        self.start[pivot] = begin
        self.length[pivot] = self.used - begin
        self.outside[pivot] = 1.0

    def _collect(self, pivot: int, first: int, end: int) -> None:
        """Add nodes to the clique (element) that is being formed by eliminating `pivot`.

        The nodes are those at positions `first` up to `end` of the adjacency storage. Any that is
        eliminated, or is already in the clique, is skipped.
        """
        for place in range(first, end):
            node = self.pool[place]
            weight = self.weight[node]
            if weight > 0:
                self.weight[node] = -weight
                self.degree[pivot] += weight
                self.pool[self.used] = node
                self.used += 1
                self.buckets.remove(node)
        self.visited += end - first

    def _absorb(self, element: int) -> None:
        self.outside[element] = 0.0
        self.length[element] = 0

    def _measure_elements(self, pivot: int) -> None:
        """Count how many nodes of each older clique lie outside the clique of `pivot`.

        Eliminating a node joins its neighbours into a clique, also called an element. Only the
        older cliques that overlap the pivot's clique are examined. A node that stands for several
        merged nodes counts as that many.
        """
        # Each count is stored in `self.outside`, with `self.stamp` added to it.
        pool = self.pool
        outside = self.outside
        stamp = self.stamp
        for place in range(self.start[pivot], self.used):
            node = pool[place]
            weight = self.weight[node]
            for link in range(self.start[node], self.start[node] + self.elements[node]):
                element = pool[link]
                if outside[element] >= stamp:
                    outside[element] += weight
                elif outside[element] != 0.0:
                    outside[element] = stamp + self.degree[element] + weight
            self.visited += self.elements[node] + self.length[node]

    def _update_nodes(self, pivot: int) -> None:
        """Update the neighbours of `pivot`, the node that has just been eliminated.

        Each neighbour has the redundant entries removed from its adjacency list. It also gets an
        upper bound on the number of its adjacent nodes that are not neighbours of the pivot. If it
        has no such nodes, it causes no fill and is eliminated at once. Otherwise its adjacency list
        is hashed, so that nodes with identical lists can be merged later.
        """
        pool = self.pool
        for place in range(self.start[pivot], self.used):
            node = pool[place]
            first = self.start[node]
            kept = first
            beyond = 0.0
            total = 0
            for link in range(first, first + self.elements[node]):
                element = pool[link]
                if self.outside[element] > self.stamp:
                    beyond += self.outside[element] - self.stamp
                    total += element
                    pool[kept] = element
                    kept += 1
                else:
                    self._absorb(element)
            middle = kept
            for link in range(first + self.elements[node], first + self.length[node]):
                other = pool[link]
                if self.weight[other] > 0:
                    beyond += self.weight[other]
                    total += other
                    pool[kept] = other
                    kept += 1
            if kept == first:  # all its neighbours are the pivot's, so it adds no fill
                self.degree[pivot] += self.weight[node]
                self.length[node] = 0
                self._emit(node)
                continue
            # The list has lost the pivot or one of its elements, so there is room for one more.
            pool[kept] = pool[middle]
            pool[middle] = pool[first]
            pool[first] = pivot
            self.elements[node] = middle - first + 1
            self.length[node] = kept - first + 1
            if beyond < self.degree[node]:
                self.degree[node] = int(beyond)
            self.hash[node] = total % self.size
            self.hash_next[node] = self.hash_first[self.hash[node]]
            self.hash_first[self.hash[node]] = node
        self.stamp += self.size + 1.0

    def _merge_twins(self, pivot: int) -> None:
        """Merge those neighbours of the eliminated `pivot` that have identical adjacency lists."""
        for place in range(self.start[pivot], self.used):
            if self.weight[self.pool[place]] == 0:
                continue
            code = self.hash[self.pool[place]]
            node = self.hash_first[code]
            self.hash_first[code] = -1
            while node >= 0 and self.hash_next[node] >= 0:
                if self.weight[node] != 0:
                    self._merge_into(node)
                node = self.hash_next[node]

    def _merge_into(self, node: int) -> None:
        """Merge into `node` other nodes that have the same adjacency list.

        Nodes whose adjacency lists have the same hash are kept in a linked list. Only the nodes
        that follow `node` in that linked list are compared with it.
        """
        self.stamp += 1.0
        for link in range(self.start[node] + 1, self.start[node] + self.length[node]):
            self.outside[self.pool[link]] = self.stamp
        other = self.hash_next[node]
        while other >= 0:
            if self.length[other] == self.length[node] and self._is_stamped(other):
                self.weight[node] += self.weight[other]
                self.weight[other] = self.length[other] = 0
                self.next_member[self.last_member[node]] = other
                self.last_member[node] = self.last_member[other]
            other = self.hash_next[other]
            self.visited += 1.0
        self.stamp += 1.0

    def _is_stamped(self, node: int) -> bool:
        for link in range(self.start[node] + 1, self.start[node] + self.length[node]):
            if self.outside[self.pool[link]] != self.stamp:
                return False
        return True

    def _rescore(self, pivot: int) -> None:
        """Re-estimate the fill of each neighbour of the eliminated `pivot`, and requeue that node.

        Nodes that have been merged or eliminated are dropped from the pivot's list of neighbours.
        """
        kept = self.start[pivot]
        for place in range(self.start[pivot], self.used):
            node = self.pool[place]
            weight = -self.weight[node]
            if weight > 0:
                self.weight[node] = weight
                clique = self.degree[pivot] - weight
                degree = min(self.degree[node] + clique, self.waiting - weight)
                self.degree[node] = degree
                # Its neighbours become a clique, of which the new element is already a part. The
                # root brings that fill back into the range of a degree.
                fill = (degree - clique) * (degree + clique + 0.0) / sqrt(weight)
                self.buckets.insert(node, int(sqrt(fill)))
                self.pool[kept] = node
                kept += 1
        self.length[pivot] = kept - self.start[pivot]
        self.used = kept


def abs_weight(weight: int) -> int:
    return max(weight, -weight)
