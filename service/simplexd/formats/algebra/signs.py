"""Collecting the variable bounds, and declarations such as `x free`, of a hand-typed model."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from simplexd.formats.algebra.tokens import Doubts
from simplexd.formats.text.draft import Side, Sides, bounds_from, note_sides
from simplexd.formats.text.reading import Integrality, Reading
from simplexd.model.errors import quote

_SIDES_OF_KIND: dict[str, Sides] = {
    "nonnegative": [Side(">", 0.0)],
    "nonpositive": [Side("<", 0.0)],
    "binary": [Side(">", 0.0), Side("<", 1.0)],
}


class StatedBounds:
    """Collects the variable bounds and declarations of a hand-typed model, in any order.

    The attributes `lower` and `upper` map variable names to bounds. They are final only after the
    method `settle` has applied the default bounds.

    A single condition such as `xj >= 0` can make many variables non-negative. The attribute
    `not_negative` maps each such variable to the line number of that condition.
    """

    def __init__(self, reading: Reading, doubts: Doubts) -> None:
        self.lower: dict[str, float] = {}
        self.upper: dict[str, float] = {}
        self.not_negative: dict[str, int] = {}
        self.above_zero_by_row: set[str] = set()
        self._integrality = Integrality(reading)
        self._positions = reading.positions
        self._doubts = doubts
        self._free: dict[str, int] = {}
        self._real: set[str] = set()
        self._lists_signs = False

    def tighten(self, names: list[str], sides: Sides, line: int) -> None:
        lower, upper = bounds_from(sides, line)
        self._lists_signs |= (lower, upper) == (0, inf)
        if len(names) == 1:
            note_sides(self._positions, "variables", names[0], sides)
        for name in names:
            if lower > -inf or any(side.value == -inf for side in sides):
                self.lower[name] = max(self.lower.get(name, -inf), lower)
            self.upper[name] = min(self.upper.get(name, inf), upper)

    def declare(self, kind: str, names: list[str], line: int) -> None:
        if kind in ("integer", "binary") and names:
            self._integrality.note(names[0], line)
        if kind == "free":
            self._free |= dict.fromkeys(names, line)
        if kind == "real":
            self._real.update(names)
        if kind not in ("integer", "continuous"):
            self.tighten(names, _SIDES_OF_KIND.get(kind, []), line)

    def settle(self, variables: Iterable[str]) -> list[str]:
        """Finalise the lower bounds once all statements are read, and return any warnings.

        A variable's lower bound is zero by default. It becomes minus infinity if the variable is
        declared free, or if its only stated bound is an upper bound of zero or less.

        A model may state `x >= 0` for some variables and say nothing about the sign of another.
        That other variable stays non-negative, but gets a warning, since some textbooks would treat
        it as free.
        """
        for name, line in self._free.items():
            if self.lower.get(name) == 0:
                self._doubts.add(line, f"{quote(name)} is called free, but is also at least zero.")
        for name in self._free.keys() | (self._real - self.not_negative.keys()):
            self.lower.setdefault(name, -inf)
        for name, line in self.not_negative.items():
            if self.lower.get(name, 0) < 0:
                self._doubts.add(line, f"{quote(name)} was left out, since it has its own bound.")
        signed = self.lower.keys() | self.not_negative.keys() | self.above_zero_by_row
        unsigned = [name for name in variables if name not in signed]
        negative = [name for name in unsigned if self.upper.get(name, inf) <= 0]
        self.lower |= dict.fromkeys(negative, -inf)
        warnings = []
        if negative and not (self._lists_signs or self._free or self._real):
            name, upper = quote(negative[0]), self.upper[negative[0]]
            warnings.append(f"{name} is at most {upper:g}, so it was given no lower bound.")
        left_out = next((name for name in unsigned if name not in self.lower), None)
        if left_out and self._lists_signs:
            name = quote(left_out)
            warnings.append(f"{name} has no sign condition, but is at least zero unless `free`.")
        return warnings
