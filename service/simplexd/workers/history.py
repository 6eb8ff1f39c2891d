"""What passes between a solver process and the store of models."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, Protocol

HOT_MODELS = 8  # the most that one process keeps


class Version(NamedTuple):
    """One version of a stored model.

    The random `stamp` tells it from one of the same number, as after a database was restored.
    """

    number: int = 0
    stamp: str = ""


class Holding(NamedTuple):
    """What a process has of a model: a version, and perhaps a basis from a solve of its own."""

    version: Version = Version()
    has_solved: bool = False


@dataclass(slots=True)
class History:
    """How to come to a model's present `version`: by making the `changes` in turn.

    They start from the `snapshot`, or if that is empty from the version that the process has. The
    `basis`, if there is one, is that of the model after the first `changes_before_basis` of them.
    `room` is how many more bytes of changes are worth storing before a new snapshot.
    """

    version: Version
    room: int
    snapshot: bytes
    changes: list[bytes]
    basis: bytes = b""
    changes_before_basis: int = 0

    def frame(self) -> tuple[list[Any], list[bytes]]:
        """The header of a frame, and the parts of its body."""
        parts = [self.snapshot, self.basis, *self.changes]
        return [*self.version, self.room, self.changes_before_basis, list(map(len, parts))], parts

    @classmethod
    def from_frame(cls, header: list[Any], body: bytes) -> History:
        number, stamp, room, changes_before_basis, lengths = header
        snapshot, basis, *changes = (body[a:b] for a, b in pairwise(accumulate(lengths, initial=0)))
        return cls(Version(number, stamp), room, snapshot, changes, basis, changes_before_basis)


class ModelSource(Protocol):
    """The stored models as one request may see them. `likely_model` is a guess at its own."""

    likely_model: str | None

    async def history(self, model_id: str, held: Holding) -> History:
        """What a process needs beside what it holds. Raises NotFoundError."""

    def save_basis(self, model_id: str, version: int, states: bytes) -> None:
        """Store a basis some time soon. It is only a start, so it may be lost."""
