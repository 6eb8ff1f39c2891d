"""Reading a matrix-form problem given as pandas Series and DataFrames, whose labels become names.

Parts are matched by label, never by position, so the order of a frame's columns does not matter.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from simplexd.formats.naming import fill_row_names
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.problem import Problem

_LOWER_LABELS = ("lo", "lb", "min")
_UPPER_LABELS = ("up", "ub", "max", "hi")
_SIDES = {"A_ub": ("b_ub",), "A_eq": ("b_eq",), "A": ("row_lower", "row_upper")}


def is_labelled(value: Any) -> bool:
    """Whether a value is a pandas Series or DataFrame."""
    return hasattr(value, "iloc")


def has_labels(problem: Any) -> bool:
    return (
        isinstance(problem, Mapping) and "c" in problem and any(map(is_labelled, problem.values()))
    )


def name_of(label: Any) -> str:
    return ",".join(map(str, label)) if isinstance(label, tuple) else str(label)


class Labelled:
    """Converts the pandas inputs of a problem such as {"c": ..., "A_ub": ...} to arrays.

    The attribute `fields` holds the converted problem. Each Series or DataFrame is first reordered
    so that its labels match those of the other inputs. The labels are remembered, so that they can
    name the variables and rows.
    """

    def __init__(self, problem: Mapping[str, Any]) -> None:
        self.fields = dict(problem)
        by_variable = [("c", 0), *((matrix, 1) for matrix in _SIDES), ("bounds", 0)]
        self._variables = self._align(by_variable)
        self._rows = [
            self._align([(part, 0) for part in (matrix, *sides)])
            for matrix, sides in _SIDES.items()
        ]
        for name, value in self.fields.items():
            if is_labelled(value):
                self.fields[name] = _numbers(name, value)

    def named(self, problem: Problem) -> Problem:
        """Return a copy of `problem` with variable and row names taken from the pandas labels.

        The labels are those of the Series and DataFrames that were passed to the constructor.
        `problem` must have been built from those same inputs, as converted to arrays in
        `self.fields`.
        """
        rows: list[str | None] = []
        for labels, sides in zip(self._rows, _SIDES.values(), strict=True):
            height = next(
                (len(side) for name in sides if (side := self.fields.get(name)) is not None), 0
            )
            is_numbered = labels is None or list(labels) == list(range(height))  # pandas' default
            rows += [None] * height if is_numbered else map(name_of, labels)
        if len(set(given := [name for name in rows if name])) < len(given):
            raise InvalidModelError.at("problem", "two matrices have a row with the same label")
        variables = (
            problem.all_variable_names()
            if self._variables is None
            else map(name_of, self._variables)
        )
        return replace(
            problem, variable_names=tuple(variables), constraint_names=fill_row_names(rows)
        )

    def _align(self, parts: list[tuple[str, int]]) -> Any:
        """Put the pandas inputs that describe the same rows or variables into the same order.

        Each item of `parts` is a field name and an axis. For example, ("c", 0) and ("A_ub", 1) both
        run over the variables. The first field that is a Series or DataFrame sets the order, and
        the others are reindexed to match.

        Returns the labels in that order, or None if no field has labels. Raises if a label is
        repeated, or if two of the axes do not have the same labels.
        """
        labels, first = None, ""
        for name, axis in parts:
            value: Any = self.fields.get(name)
            if not is_labelled(value) or axis >= value.ndim:
                continue
            own = value.axes[axis]
            if own.has_duplicates:
                raise InvalidModelError.at(
                    f"problem.{name}",
                    f"the label {quote(name_of(own[own.duplicated()][0]))} is used twice",
                )
            if labels is None:
                labels, first = own, name
            elif stray := set(own) ^ set(labels):
                message = (
                    f"only one of this and {first} has the label {quote(min(map(name_of, stray)))}"
                )
                raise InvalidModelError.at(f"problem.{name}", message)
            else:
                self.fields[name] = value.reindex(labels, axis=axis)
        return labels


def _numbers(name: str, value: Any) -> Any:
    """Convert `value`, a pandas Series or DataFrame, to an array of floats.

    `name` is the field of the problem that holds `value`, such as "c" or "A_ub".

    The field "bounds" is treated differently. A DataFrame of bounds has each missing value replaced
    by an infinity, meaning no bound. A Series of bounds is returned as a list.
    """
    try:
        if name == "bounds" and value.ndim == 2 and value.shape[1] == 2:
            first, second = (str(label).lower() for label in value.columns)
            if first.startswith(_UPPER_LABELS) or second.startswith(_LOWER_LABELS):
                value = value.iloc[:, ::-1]
            lower, upper = (
                value.iloc[:, k].astype(float).fillna((2 * k - 1) * inf) for k in (0, 1)
            )
            return np.column_stack([lower, upper])
        return value.tolist() if name == "bounds" and value.ndim == 1 else value.to_numpy(float)
    except (TypeError, ValueError):
        raise InvalidModelError.at(f"problem.{name}", "expected numbers") from None
