"""The bounds that typed statements put on variables."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from simplexd.formats.text.draft import Sides, bounds_from
from simplexd.formats.text.reading import MIRRORED, Integrality
from simplexd.model.errors import quote

_SIDES_OF_KIND: dict[str, Sides] = {
    "nonnegative": [(">", 0.0)],
    "nonpositive": [("<", 0.0)],
    "binary": [(">", 0.0), ("<", 1.0)],
}


class StatedBounds:
    """Collects bounds and declarations in any order. `lower` and `upper` hold after `settle`."""

    def __init__(self, integrality: Integrality) -> None:
        self.lower: dict[str, float] = {}
        self.upper: dict[str, float] = {}
        self._integrality = integrality
        self._free: set[str] = set()
        self._not_negative: set[str] = set()  # by a row, or as one of a family
        self._lists_signs = False

    def tighten(self, names: list[str], sides: Sides, line: int) -> None:
        lower, upper = bounds_from(sides, line)
        self._lists_signs |= (lower, upper) == (0, inf)
        for name in names:
            if lower > -inf or any(value == -inf for _, value in sides):
                self.lower[name] = max(self.lower.get(name, -inf), lower)
            self.upper[name] = min(self.upper.get(name, inf), upper)

    def declare(self, kind: str, names: list[str], line: int) -> None:
        if kind in ("integer", "binary") and names:
            self._integrality.note(names[0], line)
        if kind == "free":
            self._free.update(names)
        if kind not in ("integer", "continuous"):
            self.tighten(names, _SIDES_OF_KIND.get(kind, []), line)

    def note_not_negative(self, names: list[str]) -> None:
        """Keep the usual bound of zero on these, unless they are given another or declared free."""
        self._not_negative.update(names)

    def settle(self, variables: Iterable[str], warnings: list[str]) -> None:
        """Lift the usual bound of zero from free variables, and from those kept at or below it.

        Where a model lists signs, some books mean a variable that it leaves out to be free.
        """
        for name in self._free:
            self.lower.setdefault(name, -inf)
        unsigned = [
            name for name in variables if name not in self.lower and name not in self._not_negative
        ]
        negative = [name for name in unsigned if self.upper.get(name, inf) <= 0]
        self.lower |= dict.fromkeys(negative, -inf)
        if negative and not (self._lists_signs or self._free):
            warnings.append(
                f"{quote(negative[0])} is at most {self.upper[negative[0]]:g}, "
                "so it was given no lower bound."
            )
        left_out = next((name for name in unsigned if name not in self.lower), None)
        if left_out and self._lists_signs:
            warnings.append(
                f"{quote(left_out)} has no sign condition, but is at least zero unless `free`."
            )


def on_variable(terms: dict[str, float], sides: Sides) -> Sides:
    """The sides of a variable, given those of a term in it."""
    (factor,) = terms.values()
    return [(MIRRORED[each] if factor < 0 else each, value / factor) for each, value in sides]
