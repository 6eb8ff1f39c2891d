"""A primal-dual point of the interior-point method, or a direction in which to move one."""

from __future__ import annotations

import cython

from simplexd.interior.standard_form import StandardForm
from simplexd.native.memory import Storage


class Iterate(Storage):
    """A primal-dual iterate of the interior-point method, or a search direction.

    `unknown` holds the variables x and then the row duals y. Each finite bound has a complementary
    pair: its `distance` from x, and its `dual`. In those two arrays, entry j belongs to the bound
    x_j >= 0, and is unused for the free variables, which come first. After one entry for each
    column come the upper bounds of the variables that have two bounds, in order.
    """

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm) -> None:
        self.columns = form.columns
        self.nodes = form.columns + form.rows
        self.end = form.columns + (form.columns - form.first_boxed)
        self.unknown = self.doubles(self.nodes)
        self.distance = self.doubles(self.end)
        self.dual = self.doubles(self.end)
        # Of a direction: the longest steps, up to 1, that keep distances and duals positive.
        self.primal_step = 0.0
        self.dual_step = 0.0

    def copy_from(self, other: Iterate) -> None:
        for node in range(self.nodes):
            self.unknown[node] = other.unknown[node]
        for pair in range(self.end):
            self.distance[pair] = other.distance[pair]
        for pair in range(self.end):
            self.dual[pair] = other.dual[pair]

    def take_from(self, other: Iterate) -> None:
        """Take over another direction by swapping arrays with it, and copy its step lengths."""
        held = self.unknown
        self.unknown = other.unknown
        other.unknown = held
        held = self.distance
        self.distance = other.distance
        other.distance = held
        held = self.dual
        self.dual = other.dual
        other.dual = held
        self.primal_step = other.primal_step
        self.dual_step = other.dual_step
