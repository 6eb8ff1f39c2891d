"""The pattern of a symmetric matrix, as a graph."""

from __future__ import annotations

from simplexd.native.memory import Storage


class Graph(Storage):
    """An undirected graph without loops, built one node at a time.

    The neighbours of node i are the entries start[i] to start[i + 1] of `neighbour`.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.entries = 0
        self.capacity = 0
        self.start = self.integers(size + 1)
        self.neighbour = self.unset_integers(0)

    def reserve(self, capacity: int) -> None:
        self.neighbour = self.resize_integers(self.neighbour, capacity)
        self.capacity = capacity
