"""Reading and writing MPS basis files, which list how a basis differs from the all-slack basis.

Each entry in such a file starts with a two-letter code. The code XU makes a column basic and makes
a row nonbasic at its upper bound. XL does the same with the row at its lower bound. UL and LL make
a column nonbasic at its upper and lower bound respectively.
"""

from __future__ import annotations

from collections.abc import Sequence

from simplexd.formats.mps.writer import data_line, mend_name
from simplexd.formats.text.reading import line_error, normalise_blanks
from simplexd.formats.text.writing import mended_names
from simplexd.model.errors import quote
from simplexd.model.result import Result
from simplexd.model.table import names_of

_COLUMN_STATES = {"XU": "basic", "XL": "basic", "BS": "basic", "UL": "upper", "LL": "lower"}
_ROW_STATES = {"XU": "upper", "XL": "lower"}


def write_basis(result: Result) -> bytes:
    """Return a result's basis as an MPS basis file. The result must have a basis.

    A name that is not valid in an MPS file is changed just as it is when the model is written as
    MPS. For example, a space becomes an underscore.
    """
    assert result.basis is not None
    columns, rows = (mended_names(names_of(result, each), mend_name) for each in (True, False))
    tight = (
        pair for pair in zip(rows, result.basis.constraints, strict=True) if pair[1] != "basic"
    )
    lines = ["NAME"]
    for column, state in zip(columns, result.basis.variables, strict=True):
        if state == "basic" and (row := next(tight, None)):
            lines.append(data_line("XU" if row[1] == "upper" else "XL", column, row[0], ""))
        elif state == "upper":
            lines.append(data_line("UL", column, "", ""))
    return "\n".join([*lines, "ENDATA", ""]).encode()


def read_basis(
    text: bytes, variables: Sequence[str], constraints: Sequence[str]
) -> dict[str, list[str]]:
    """Parse an MPS basis file into the `basis` option for a model with the given names.

    Raises LineError at the first faulty line.
    """
    columns, rows = _places(variables), _places(constraints)
    states = {"variables": ["lower"] * len(variables), "constraints": ["basic"] * len(constraints)}
    number = 1
    for number, line in enumerate(normalise_blanks(text).decode().split("\n"), 1):
        kind, *names = line.split() or ["*"]
        if (kind := kind.upper()) == "ENDATA":
            return states
        if kind.startswith("*") or kind == "NAME":
            continue
        if kind not in _COLUMN_STATES or len(names) < 1 + (kind in _ROW_STATES):
            raise line_error(
                number, "expected XU or XL with a column and a row, or UL or LL with a column"
            )
        column, row = line[4:12].strip(), line[14:22].strip()  # in fixed format, with any spaces
        is_spaced = (" " in column and column in columns) or (" " in row and row in rows)
        if not is_spaced:
            column, row = [*names, ""][:2]
        states["variables"][_place(column, columns, "variables", number)] = _COLUMN_STATES[kind]
        if kind in _ROW_STATES:
            states["constraints"][_place(row, rows, "constraints", number)] = _ROW_STATES[kind]
    raise line_error(number, "the file is cut short: it has no ENDATA line")


def _place(name: str, places: dict[str, int], group: str, line: int) -> int:
    if name not in places:
        raise line_error(line, f"{quote(name)} is none of the model's {group}")
    return places[name]


def _places(names: Sequence[str]) -> dict[str, int]:
    """Return a dict that maps each row or column name to its index in `names`.

    A name that has to be changed to be valid in MPS is listed under both spellings. For example,
    `my row` is also listed as `my_row`.
    """
    return {
        name: place
        for each in (mended_names(names, mend_name), names)
        for place, name in enumerate(each)
    }
