"""The words and names that the formats have in common."""

from __future__ import annotations

from collections.abc import Container, Sequence

from simplexd.model.errors import quote
from simplexd.model.problem import Sense

SENSES: dict[str, Sense] = {
    **dict.fromkeys(["min", "minimize", "minimise", "minimum"], "min"),
    **dict.fromkeys(["max", "maximize", "maximise", "maximum"], "max"),
}


def free_name(wanted: str, taken: Container[str | None]) -> str:
    while wanted in taken:
        wanted += "_"
    return wanted


def fill_row_names(names: Sequence[str | None]) -> tuple[str, ...]:
    """A row without a name is c1, c2, ... by position, with `_` added until that is free."""
    taken = set(names)
    return tuple([name or free_name(f"c{row + 1}", taken) for row, name in enumerate(names)])


def unused_bound_warning(names: Sequence[str]) -> str:
    others = f" (and {len(names) - 1} more)" if len(names) > 1 else ""
    return (
        f"Variable {quote(names[0])}{others} has a bound but is used nowhere else; is it misspelt?"
    )
