"""Saving a problem and its options in a binary form, called a snapshot, and loading them back.

Loading needs neither a model parser nor pickle. A snapshot has these parts, in order:

1. The fixed bytes MAGIC, which identify the format.
2. The length of the header, as an 8-byte integer.
3. The header, in JSON.
4. The problem's arrays, in the order in which the constant _ARRAYS lists them.
5. Optionally, a starting basis: the status of each variable and then of each row.

Numbers are little-endian.
"""

from __future__ import annotations

from typing import NamedTuple, get_args

import numpy as np
import orjson

from simplexd.formats.request import read_options
from simplexd.model.options import DEFAULT_OPTIONS, Options
from simplexd.model.problem import Indices, Problem
from simplexd.model.result import BasisState

# No body that was ever accepted starts like this. The digit is the layout's version.
MAGIC = b"\0\0simplexd snapshot 1\n"
_ARRAYS = {
    **dict.fromkeys(["cost", "lower", "upper", "row_lower", "row_upper", "coefficients"], "<f8"),
    **dict.fromkeys(["column_start", "row_index"], "<i4"),
}
# The header holds `format` outside `fields`, since an older worker refuses an unknown field.
_APART = {*_ARRAYS, "format"}


class Snapshot(NamedTuple):
    """A problem, its options and an optional starting basis, to be saved as bytes or loaded back.

    `states` is the starting basis: the status of each variable and then of each row.

    The service can store models for clients to solve later. If the problem came from a stored model
    and still has the same variables and rows, the field `model` holds the stored model's id and
    version. Otherwise that field is None.
    """

    problem: Problem
    options: Options = DEFAULT_OPTIONS
    states: Indices | None = None
    model: tuple[str, int] | None = None


def write_snapshot(snapshot: Snapshot) -> bytes:
    problem = snapshot.problem
    arrays = [getattr(problem, name).astype(kind, copy=False) for name, kind in _ARRAYS.items()]
    header = orjson.dumps(
        {
            "options": snapshot.options.changed(),
            "fields": {name: value for name, value in vars(problem).items() if name not in _APART},
            "format": problem.format,
            "lengths": [len(array) for array in arrays],
            "model": snapshot.model,
        }
    )
    states = b"" if snapshot.states is None else write_states(snapshot.states)
    return b"".join([MAGIC, len(header).to_bytes(8, "little"), header, *arrays, states])


def size_of(problem: Problem) -> int:
    """Estimate how many bytes a problem takes when it is saved in binary form, as a snapshot."""
    names = (problem.name, *(problem.variable_names or ()), *(problem.constraint_names or ()))
    arrays: int = sum(getattr(problem, name).nbytes for name in _ARRAYS)
    return arrays + sum(map(len, names)) + 3 * len(names)


def write_states(states: Indices) -> bytes:
    return states.astype(np.uint8).tobytes()


def read_states(data: bytes, problem: Problem) -> Indices | None:
    """Decode a basis that is stored as one status byte for each variable and then each row.

    Returns None if the number of bytes does not match `problem`, or if a byte is not a valid
    status.
    """
    states = np.frombuffer(data, np.uint8).astype(np.int32)
    fits = 0 < len(states) == problem.columns + problem.rows
    return states if fits and states.max() < len(get_args(BasisState)) else None


def read_snapshot(data: bytes) -> Snapshot:
    """Load a problem, its options and any starting basis from their saved binary form.

    The matrix's indices are validated again, since compiled code will use them without checks.
    """
    start = len(MAGIC) + 8
    place = start + int.from_bytes(data[len(MAGIC) : start], "little")
    header = orjson.loads(memoryview(data)[start:place])
    fields = header["fields"]
    fields["warnings"] = tuple(fields.get("warnings", ()))
    for (name, kind), length in zip(_ARRAYS.items(), header["lengths"], strict=True):
        fields[name] = np.frombuffer(data, kind, length, place)
        place += fields[name].nbytes
    problem, model = Problem(**fields, format=header.get("format")), header.get("model")
    states = read_states(data[place:], problem)
    return Snapshot(problem, read_options(header["options"]), states, model and tuple(model))
