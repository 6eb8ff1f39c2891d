"""Snapshots: a job's problem and options, saved as bytes that load without parsing or pickle.

The layout is MAGIC, the length of a JSON header as 8 bytes, the header, and then the problem's
arrays in the order of _ARRAYS. Numbers are little-endian.
"""

from __future__ import annotations

import numpy as np
import orjson

from simplexd.formats.request import read_options
from simplexd.model.options import Options
from simplexd.model.problem import Problem

# No body that was ever accepted starts like this. The digit is the layout's version.
MAGIC = b"\0\0simplexd snapshot 1\n"
_ARRAYS = {
    **dict.fromkeys(["cost", "lower", "upper", "row_lower", "row_upper", "coefficients"], "<f8"),
    **dict.fromkeys(["column_start", "row_index"], "<i4"),
}


def write_snapshot(problem: Problem, options: Options) -> bytes:
    """Write a problem and its options as a snapshot."""
    arrays = [getattr(problem, name).astype(kind, copy=False) for name, kind in _ARRAYS.items()]
    header = orjson.dumps(
        {
            "options": options.changed(),
            "fields": {name: value for name, value in vars(problem).items() if name not in _ARRAYS},
            "lengths": [len(array) for array in arrays],
        }
    )
    return b"".join([MAGIC, len(header).to_bytes(8, "little"), header, *arrays])


def read_snapshot(data: bytes) -> tuple[Problem, Options]:
    """Load the problem and the options from a snapshot.

    The indices are checked anew, since compiled code will trust them.
    """
    start = len(MAGIC) + 8
    place = start + int.from_bytes(data[len(MAGIC) : start], "little")
    header = orjson.loads(memoryview(data)[start:place])
    fields = header["fields"]
    fields["warnings"] = tuple(fields.get("warnings", ()))
    for (name, kind), length in zip(_ARRAYS.items(), header["lengths"], strict=True):
        fields[name] = np.frombuffer(data, kind, length, place)
        place += fields[name].nbytes
    return Problem(**fields), read_options(header["options"])
