"""A primal-dual point of the interior-point method, or a direction in which to move one."""

from __future__ import annotations

import cython

from simplexd.interior.standard_form import StandardForm
from simplexd.native.memory import Storage


class Iterate(Storage):
    """A primal-dual iterate of the interior-point method, or a search direction.

    The array `unknown` holds the variables x and then the row duals y. For each finite bound, the
    array `distance` holds the variable's distance from that bound, and `dual` holds the bound's
    dual value.

    With n variables, entry j < n of those two arrays is for the lower bound x_j >= 0. The free
    variables come first, and their entries are unused. The entries from n on are for the upper
    bounds, in the order of the variables that have one.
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
        """Make this search direction equal to `other`, including its step lengths.

        The arrays are swapped to avoid copying, so `other` is left with this object's old arrays.
        """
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
