"""The messages with which a solver process brings its copy of a stored model up to date."""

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


class CachedVersion(NamedTuple):
    """Which version of a stored model a solver process has cached, and whether it has solved it.

    A process that has solved the model has a basis of its own.
    """

    version: Version = Version()
    has_solved: bool = False


@dataclass(slots=True)
class History:
    """The data that brings a solver process's copy of a stored model up to `version`.

    The `changes` are applied in order, starting from the `snapshot`, or if that is empty from the
    version that the process has. The `basis`, if there is one, is that of the model after the first
    `changes_before_basis` changes. `room` is how many more bytes of changes may be stored before a
    new snapshot is due.
    """

    version: Version
    room: int
    snapshot: bytes
    changes: list[bytes]
    basis: bytes = b""
    changes_before_basis: int = 0

    def frame(self) -> tuple[list[Any], list[bytes]]:
        """Serialise the history for a solver process, as a message header and body parts."""
        parts = [self.snapshot, self.basis, *self.changes]
        return [*self.version, self.room, self.changes_before_basis, list(map(len, parts))], parts

    @classmethod
    def from_frame(cls, header: list[Any], body: bytes) -> History:
        number, stamp, room, changes_before_basis, lengths = header
        snapshot, basis, *changes = (body[a:b] for a, b in pairwise(accumulate(lengths, initial=0)))
        return cls(Version(number, stamp), room, snapshot, changes, basis, changes_before_basis)


class ModelSource(Protocol):
    """The interface through which one request's tasks read stored models and save their bases.

    `likely_model` is a guess at the id of the model that the request names.
    """

    likely_model: str | None

    async def history(self, model_id: str, held: CachedVersion) -> History:
        """Return what a process that has `held` needs to bring the model up to date.

        Raises NotFoundError if the caller has no such model.
        """

    def save_basis(self, model_id: str, version: int, states: bytes) -> None:
        """Store a model's basis in the background. It is only a warm start, so it may be lost."""
