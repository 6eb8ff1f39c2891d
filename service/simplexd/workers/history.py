"""The messages with which a solver process brings its copy of a stored model up to date."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, Protocol

HOT_MODELS = 8  # the most that one process keeps


class Version(NamedTuple):
    """Identifies one version of a stored model, by its `number` and a random string, `stamp`.

    The stamp distinguishes two different versions that have the same number, which can arise after
    the database is restored from a backup.
    """

    number: int = 0
    stamp: str = ""


class CachedVersion(NamedTuple):
    """Which version of a stored model a solver process has cached.

    `has_solved` is true if the process has solved the model, and so has a basis of its own to
    warm-start from.
    """

    version: Version = Version()
    has_solved: bool = False


@dataclass(slots=True)
class History:
    """The data that brings a solver process's cached copy of a stored model up to `version`.

    The process starts from `snapshot` (the whole model in binary form), or from its cached copy if
    `snapshot` is empty. It then applies the entries of `changes` in order.

    `basis` is a saved basis for a warm start, or is empty. The basis belongs to the model as it
    stands after the first `changes_before_basis` entries of `changes`.
    """

    version: Version
    # The database stores a model as a snapshot and a log of later changes. `room` is the number of
    # bytes that the log may still grow by before a new snapshot must be stored.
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
    """An interface for reading stored models from the database, and for saving their LP bases.

    Each instance serves one HTTP request. The attribute `likely_model` is the id of the stored
    model that the request probably uses, guessed before the request is parsed. The guess helps to
    choose a solver process that already has that model cached.
    """

    likely_model: str | None

    async def history(self, model_id: str, held: CachedVersion) -> History:
        """Return the data that brings a solver process's cached copy of a stored model up to date.

        `held` says which version the process has cached. Raises NotFoundError if the caller has no
        such model.
        """

    def save_basis(self, model_id: str, version: int, states: bytes) -> None:
        """Store `states`, a serialised basis for this version of the model, in the background.

        The save is not guaranteed, which is acceptable since the basis serves only as a warm start.
        """
