"""The names and identities of a model's rows or columns, tracked across edits."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, islice
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from simplexd.model.errors import quote
from simplexd.model.problem import Indices, Problem
from simplexd.model.suggestions import suggestion

Kind = Literal["variable", "constraint"]
Mask = NDArray[np.bool_]

_PREFIXES = {"variable": "x", "constraint": "c"}
_MOST_SUGGESTED = 2000  # comparing a name with more than this many takes noticeable time


class Axis:
    """An immutable list of a model's columns or rows.

    Each column or row has an integer key that identifies it through every edit, and the keys
    increase along the list. If `names` is None, the columns are named by position as x1, x2, ...,
    and the rows as c1, c2, ...
    """

    __slots__ = ("_next_key", "_places", "keys", "kind", "names")

    def __init__(
        self, kind: Kind, keys: NDArray[np.int64], names: tuple[str, ...] | None, next_key: int
    ) -> None:
        self.kind = kind
        self.keys = keys
        self.names = names
        self._next_key = next_key
        self._places: dict[str, int] | None = None

    @classmethod
    def of(cls, problem: Problem, kind: Kind) -> Axis:
        """Build the list of a problem's columns if `kind` is "variable", and otherwise of its rows.

        This is for a problem that has not been edited yet.
        """
        is_column = kind == "variable"
        count = problem.columns if is_column else problem.rows
        names = problem.variable_names if is_column else problem.constraint_names
        return cls(kind, np.arange(count), names, count)

    def __len__(self) -> int:
        return len(self.keys)

    def find(self, name: str) -> int:
        """Return the index of the row or column with this name, or -1."""
        if self.names is None:
            digits = name[1:]
            place = int(digits) - 1 if digits.isdecimal() and len(digits) < 12 else -1
            return place if 0 <= place < len(self) and name == self._default(place) else -1
        if self._places is None:
            self._places = dict(zip(self.names, range(len(self)), strict=True))
        return self._places.get(name, -1)

    def complaint_about(self, name: str) -> str:
        """Return the error message for an unknown row or column name, with a hint if possible."""
        if self.names is None:
            hint = f"; they go by {self._default(0)} to {self._default(len(self) - 1)}"
        else:
            hint = suggestion(name, islice(self.names, _MOST_SUGGESTED))
        return f"the model has no {self.kind} {quote(name)}{hint if len(self) else ''}"

    def named(self) -> Axis:
        """Return this list of rows or columns in a form that stores every name.

        A list may store no names, and use defaults based on position: x1, x2, ... for columns and
        c1, c2, ... for rows. In that case, return a copy that stores those defaults. Otherwise
        return the list itself.
        """
        if self.names is not None:
            return self
        names = tuple(map(self._default, range(len(self))))
        return Axis(self.kind, self.keys, names, self._next_key)

    def extended(self, names: Sequence[str | None]) -> Axis:
        """Return a copy of this list of rows or columns, with new ones of these names appended.

        The names must not be in use. A name of None is replaced by the next unused default name,
        such as x7 or c7.
        """
        if not names:
            return self
        count, next_key = len(self), self._next_key + len(names)
        keys = np.concatenate([self.keys, np.arange(self._next_key, next_key)])
        if self.names is None and all(
            name is None or name == self._default(count + k) for k, name in enumerate(names)
        ):
            return Axis(self.kind, keys, None, next_key)
        old = self.named()
        added = old._filled(names)
        axis = Axis(self.kind, keys, (old.names or ()) + added, next_key)
        if old._places is not None:
            axis._places = old._places.copy()
            axis._places.update(zip(added, range(count, len(keys)), strict=True))
        return axis

    def only(self, is_kept: Mask) -> Axis:
        """Return a list of only those rows or columns for which `is_kept` is true.

        They keep their names, even default ones such as x3 that came from their positions.
        """
        if is_kept.all():
            return self
        keys = self.keys[is_kept]
        if self.names is None and is_kept[: len(keys)].all():
            return Axis(self.kind, keys, None, self._next_key)
        names = tuple(compress(self.named().names or (), is_kept.tolist()))
        return Axis(self.kind, keys, names, self._next_key)

    def places_in(self, other: Axis) -> Indices:
        """Find where each row or column of this list is in another version of the same model.

        `other` is that version's list of rows or columns. Return an array of indices into `other`,
        with -1 for any row or column that `other` lacks.
        """
        count = min(len(self), len(other))
        if count == 0 or self.keys[count - 1] == other.keys[count - 1] == count - 1:
            places = np.arange(len(self), dtype=np.int32)
            places[count:] = -1
            return places
        found = np.minimum(other.keys.searchsorted(self.keys), len(other) - 1)
        return np.where(other.keys[found] == self.keys, found, -1).astype(np.int32)

    def _default(self, place: int) -> str:
        return f"{_PREFIXES[self.kind]}{place + 1}"

    def _filled(self, names: Sequence[str | None]) -> tuple[str, ...]:
        """Return `names` with each None replaced by an unused default name, such as x7 or c7.

        `names` belong to rows or columns that are about to be appended to the model.
        """
        given, filled, place = set(names), [], 0
        for number, name in enumerate(names, len(self)):
            place = max(place, number)
            chosen = name
            while chosen is None or (name is None and (chosen in given or self.find(chosen) >= 0)):
                chosen, place = self._default(place), place + 1
            filled.append(chosen)
        return tuple(filled)
