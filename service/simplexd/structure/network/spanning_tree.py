"""The basis of a network: a spanning tree, with the node potentials that are its duals."""

from __future__ import annotations

from simplexd.native.memory import Storage


class SpanningTree(Storage):
    """A rooted spanning tree with node potentials, which is the network simplex method's basis.

    Each node has a `parent`, an `arc` that joins it to that parent, and the `size` of its subtree.
    `following` and `preceding` link the nodes in a circular list in preorder, so the nodes of any
    subtree are consecutive in the list. Initially every other node is a child of the root, which is
    the last node.
    """

    def __init__(self, nodes: int) -> None:
        root = nodes - 1
        self.parent = self.unset_integers(nodes)
        self.arc = self.unset_integers(nodes)
        self.size = self.unset_integers(nodes)
        self.following = self.unset_integers(nodes)
        self.preceding = self.unset_integers(nodes)
        self.potential = self.doubles(nodes)
        self.listed = self.unset_integers(nodes)  # the subtree that is being moved
        self.place = self.unset_integers(nodes)  # of each of its nodes in `listed`
        for node in range(nodes):
            self.parent[node] = root
            self.size[node] = 1
            self._link(node, (node + 1) % nodes)
        self.parent[root] = -1
        self.size[root] = nodes

    def _link(self, node: int, following: int) -> None:
        self.following[node] = following
        self.preceding[following] = node

    def meeting_point(self, first: int, second: int) -> int:
        """The lowest common ancestor of two nodes."""
        while first != second:
            if self.size[first] < self.size[second]:
                first = self.parent[first]
            else:
                second = self.parent[second]
        return first

    def move_subtree(
        self, top: int, inner: int, outer: int, arc: int, apex: int, shift: float
    ) -> int:
        """Cut off the subtree rooted at node `top`, and reattach it to the tree by the arc `arc`.

        That arc joins node `inner`, inside the subtree, to node `outer`, outside it. `inner`
        becomes the subtree's root, and a child of `outer`. `apex` is the lowest common ancestor of
        these two nodes before the move.

        `shift` is added to the potential of every node in the subtree. Return the number of nodes
        moved.
        """
        count = self.size[top]
        node = top
        for place in range(count):
            self.potential[node] += shift
            self.listed[place] = node
            self.place[node] = place
            node = self.following[node]
        self._link(self.preceding[top], node)
        self._add_to_sizes(self.parent[top], apex, -count)
        self._add_to_sizes(outer, apex, count)
        # The path from `inner` up to `top` turns round. Each of its nodes brings its old run, less
        # the run that was brought before, which lies somewhere inside it.
        rest = self.following[outer]
        last = outer
        node = inner
        done_begin = done_end = self.place[inner] + self.size[inner]
        while True:
            begin = self.place[node]
            end = begin + self.size[node]
            self._link(last, node)
            last = self.listed[done_begin - 1]
            if done_end < end:
                self._link(last, self.listed[done_end])
                last = self.listed[end - 1]
            above = self.parent[node]
            old_arc = self.arc[node]
            self.parent[node] = outer
            self.arc[node] = arc
            self.size[node] = count - (done_end - done_begin)
            if node == top:
                break
            outer = node
            node = above
            arc = old_arc
            done_begin = begin
            done_end = end
        self._link(last, rest)
        return count

    def _add_to_sizes(self, node: int, apex: int, amount: int) -> None:
        while node != apex:
            self.size[node] += amount
            node = self.parent[node]
