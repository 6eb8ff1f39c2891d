"""Finding where in the text of a JSON request each bound and right-hand side is written."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from simplexd.formats.algebra.strings import ConstraintStrings
from simplexd.formats.text.draft import note_sides
from simplexd.formats.text.positions import Positions
from simplexd.formats.text.reading import Reading

_TOKEN = re.compile(r'("(?:[^"\\]|\\.)*+")(\s*:)?|[^\s"[\]{},]+|[][{},]')
_RELATIONS = {"lower": ">", "upper": "<", "equal": "=", 0: ">", 1: "<"}
_RELATIONS |= {"b_ub": "<", "b_eq": "=", "row_lower": ">", "row_upper": "<"}


def note_positions(text: str, reading: Reading) -> None:
    """Find where each bound and right-hand side is written in `text`, a valid JSON request.

    The offsets of those numbers in the text are stored in `reading.positions`.
    """
    positions = reading.positions
    assert positions is not None
    positions.begin(text)
    problem = json.loads(text).get("problem", {})
    counts = [len(problem.get(name) or ()) for name in ("b_ub", "b_eq")]
    first_rows = {"b_ub": 0, "b_eq": counts[0], "row_lower": sum(counts), "row_upper": sum(counts)}
    in_string = Positions()
    strings = ConstraintStrings(replace(reading, positions=in_string))
    bound_strings = 0  # so far; these are listed among the constraints, but make no row
    for path, start, written in _values(text):
        value, span = json.loads(written), (start, start + len(written))
        match path, value:
            case ["problem", "constraints", int(place)], str():
                in_string.begin(value)
                if row := strings.read(value, place + 1):
                    note_sides(in_string, "constraints", place - bound_strings, row.sides)
                else:
                    bound_strings += 1
                for each in in_string.numbers if "\\" not in written else ():
                    positions.note(*each[2:], start + 1 + each.start, start + 1 + each.end)
            case ["problem", "constraints", int(place), "lower" | "upper" | "equal" as side], _:
                index = place - bound_strings
                positions.note("constraints", index, _RELATIONS[side], value, *span)
            case ["problem", "bounds", variable, int(side)], _:
                positions.note("variables", variable, _RELATIONS[side], value, *span)
            case ["problem", str(field), int(index)], _ if field in first_rows:
                index += first_rows[field]
                positions.note("constraints", index, _RELATIONS[field], value, *span)


def _values(text: str) -> Iterator[tuple[list[Any], int, str]]:
    """Yield (path, offset, source text) for each number, string, boolean or null in valid JSON.

    The path is the list of keys and array indices that lead to the value. The offset is the value's
    position in `text`.
    """
    path: list[Any] = []  # a key or an index for each open bracket
    for token in _TOKEN.finditer(text):
        if token[2]:
            path[-1] = json.loads(token[1])
        elif token[0] in "[{":
            path.append(0 if token[0] == "[" else "")
        elif token[0] in "]}":
            path.pop()
        elif token[0] != ",":
            yield path, token.start(), token[0]
        elif isinstance(path[-1], int):
            path[-1] += 1
