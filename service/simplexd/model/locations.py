"""Formatting the place in a JSON document that an error points to."""

from __future__ import annotations

from collections.abc import Iterable

from simplexd.model.errors import quote


def location_of(path: Iterable[str | int]) -> str:
    """Format a path of keys and indices, as in `problem.constraints[2].terms['rye bread']`."""
    steps = [
        f".{step}"
        if isinstance(step, str) and step.isidentifier() and len(step) < 60
        else f"[{quote(step)}]"
        for step in path
    ]
    return "".join(steps).removeprefix(".") or "body"
