"""Checkpoints: the saved state of a simplex run, from which another process can resume it.

The encoding is the fixed prefix MAGIC followed by zlib-compressed data: a JSON header, a newline,
and the little-endian arrays. A checkpoint only supplies a starting point, so one that cannot be
read or does not match the program is simply ignored.
"""

from __future__ import annotations

import json
import zlib
from dataclasses import dataclass, fields

import numpy as np

from simplexd.core.states import AT_ZERO
from simplexd.model.problem import Floats, Indices

MAGIC = b"simplexd checkpoint 1\n"
_ARRAYS = {"states": ("u1", np.int32), "weights": ("<f4", float), "shifts": ("<f8", float)}
_LARGEST_WEIGHT = 1e30  # within single precision, which is ample for a weight


@dataclass(frozen=True, slots=True, kw_only=True)
class Checkpoint:
    """The saved state of a simplex run: its basis, edge weights, cost shifts and counters.

    The arrays have an entry for each column and then each row of the linear program after presolve.
    `signature` is a hash of that program's sparsity pattern, so that a checkpoint is not used for a
    different program. `weights` are the edge weights (as in steepest-edge pricing) of the pivot
    rule named by `rule`. `shifts` are the temporary amounts that the dual simplex method has added
    to the scaled costs.
    """

    signature: int
    method: str  # as the result will name it
    is_dual: bool
    is_clean_up: bool  # after a crossover
    phase: int
    rule: str
    iterations: int
    phase1_iterations: int
    work: float
    seconds: float
    states: Indices
    weights: Floats
    shifts: Floats

    def to_bytes(self) -> bytes:
        header = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in _ARRAYS}
        weights = np.clip(self.weights, 1 / _LARGEST_WEIGHT, _LARGEST_WEIGHT)
        arrays = zip((self.states, weights, self.shifts), _ARRAYS.values(), strict=True)
        parts = [np.asarray(array, stored).tobytes() for array, (stored, _) in arrays]
        return MAGIC + zlib.compress(b"".join([json.dumps(header).encode(), b"\n", *parts]), 1)


def read_checkpoint(data: bytes) -> Checkpoint | None:
    """Decode a checkpoint, or return None if the data are damaged or in another format."""
    if not data.startswith(MAGIC):
        return None
    try:
        header, _, rest = zlib.decompress(data[len(MAGIC) :]).partition(b"\n")
        size = len(rest) // sum(np.dtype(stored).itemsize for stored, _ in _ARRAYS.values())
        given, place = json.loads(header), 0
        for name, (stored, held) in _ARRAYS.items():
            array = np.frombuffer(rest, stored, size, place)
            given[name], place = array.astype(held), place + array.nbytes
        checkpoint = Checkpoint(**given)
    except (zlib.error, ValueError, TypeError):
        return None
    is_sound = (
        (checkpoint.states <= AT_ZERO).all()
        and (checkpoint.weights > 0).all()
        and np.isfinite(checkpoint.weights + checkpoint.shifts).all()
    )
    return checkpoint if is_sound else None
