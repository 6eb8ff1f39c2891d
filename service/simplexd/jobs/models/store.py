"""The database transactions on stored models. Every method blocks.

A change is stored only if the model is still at the version that the change was validated against.
If two changes race, the loser must therefore be validated again.

A model is stored as a snapshot (a full binary copy) and a log of later changes. Appending to the
log costs little, however large the model is. Now and then a new snapshot is stored, and the older
entries of the log are deleted.
"""

from __future__ import annotations

import secrets
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, delete, func, insert, select, update

from simplexd.jobs.database import Database
from simplexd.jobs.records import timestamp
from simplexd.jobs.tables import model_bases, model_changes, model_snapshots, models
from simplexd.jobs.usage import Usage
from simplexd.model.errors import SimplexdError, StaleVersionError, TooLargeError
from simplexd.operations.tenants import Tenant
from simplexd.workers.history import CachedVersion, History, Version
from simplexd.workers.storing import Draft

# A new snapshot is due after this many changes, or once they take as many bytes as it does. That
# bounds both the time to load a model and its room on disk.
_MOST_CHANGES = 100
_LEAST_ROOM = 1 << 16


class ModelRow(NamedTuple):
    """A stored model's metadata at one version: its row in the table `models`."""

    number: int
    id: str
    stamp: str
    name: bytes
    version: int
    row_count: int
    column_count: int
    nonzeros: int
    snapshot_version: int
    room: int
    created_at: float
    changed_at: float

    def document(self) -> dict[str, Any]:
        """Return the model's metadata as the JSON object of an API reply."""
        return {
            "id": self.id,
            "version": self.version,
            "name": self.name.decode(),
            "rows": self.row_count,
            "columns": self.column_count,
            "nonzeros": self.nonzeros,
            "created_at": timestamp(self.created_at),
            "changed_at": timestamp(self.changed_at),
        }


# The statements of every solve and change are built once, since building takes longer than they do.
_COLUMNS = [models.c[name] for name in ModelRow._fields]
_IS_OWNED = (models.c.id == bindparam("model_id")) & (models.c.owner == bindparam("key"))
_HEAD = select(*_COLUMNS).where(_IS_OWNED)
_CHANGES = (
    select(model_changes.c.parent, model_changes.c.body)
    .where(model_changes.c.model == bindparam("number"))
    .where(model_changes.c.version.between(bindparam("first"), bindparam("last")))
    .order_by(model_changes.c.version)
)
_SNAPSHOT = select(model_snapshots).where(model_snapshots.c.model == bindparam("number"))
_BASIS = select(model_bases).where(model_bases.c.model == bindparam("number"))
_APPEND = insert(model_changes)


class ModelStore:
    """The database transactions that create, change, read and delete stored LP models.

    Each model has an owner, and is not visible to other owners.
    """

    def __init__(self, database: Database, usage: Usage) -> None:
        self._database = database
        self._usage = usage
        self._advance = (
            update(models)
            .where(_IS_OWNED, models.c.stamp == bindparam("parent"))
            .values(room=models.c.room - bindparam("length"), changed_at=database.now())
            .returning(*_COLUMNS)
        )

    def create(self, tenant: Tenant, draft: Draft) -> ModelRow:
        """Store the validated model `draft` as a new model of `tenant`, and return its metadata.

        Raises TooLargeError if that would exceed the tenant's quota of models or of stored bytes.
        """
        owner = tenant.owner
        with self._database.writing() as connection:
            self._database.take_turn(connection, f"simplexd models of {owner}")
            count = select(func.count()).select_from(models).where(models.c.owner == owner)
            if connection.execute(count).scalar_one() >= tenant.max_models:
                raise TooLargeError(
                    f"At most {tenant.max_models:,} models can be stored; delete one first."
                )
            self._usage.admit(connection, tenant, len(draft.snapshot))
            now = self._database.now()
            row = _described(draft) | _with_snapshot(draft) | {"created_at": now, "changed_at": now}
            adding = insert(models).values(id=secrets.token_hex(16), owner=owner, **row)
            head = ModelRow(*connection.execute(adding.returning(*_COLUMNS)).one())
            first = {"model": head.number, "version": head.version}
            connection.execute(insert(model_snapshots), first | {"body": draft.snapshot})
            connection.execute(insert(model_bases), first | {"body": b""})
        return head

    def change(
        self, tenant: Tenant, model_id: str, draft: Draft, changes: bytes
    ) -> ModelRow | None:
        """Store a model's next version, and return the model's updated metadata.

        `draft` is the validated new version, and `changes` is the JSON of the edits that produce
        it. Returns None if the model has been changed or deleted since `draft` was validated.
        """
        with self._database.writing() as connection:
            which = {"model_id": model_id, "key": tenant.owner, "parent": draft.parent.stamp}
            row = connection.execute(
                self._advance, which | _described(draft) | {"length": len(changes)}
            ).first()
            if row is None:
                return None
            head = ModelRow(*row)
            if len(changes) <= max(len(draft.snapshot), _LEAST_ROOM) or not draft.snapshot:
                logged = {
                    "model": head.number,
                    "version": head.version,
                    "parent": draft.parent.stamp,
                }
                connection.execute(_APPEND, logged | {"body": changes})
            if draft.snapshot:
                old = _SNAPSHOT.with_only_columns(func.length(model_snapshots.c.body))
                growth = (
                    len(draft.snapshot)
                    - connection.execute(old, {"number": head.number}).scalar_one()
                )
                if growth > _LEAST_ROOM:  # so that a tenant at its bound can still change numbers
                    self._usage.admit(connection, tenant, growth)
                _replace_snapshot(connection, head, draft)
        return head

    def head(self, owner: str, model_id: str) -> ModelRow | None:
        with self._database.reading() as connection:
            return _head(connection, owner, model_id)

    def newest(self, owner: str, before: int | None, count: int) -> list[ModelRow]:
        """List up to `count` of the owner's models, newest first.

        If `before` is given, only models with a lower serial number (older ones) are listed.
        """
        query = select(*_COLUMNS).where(models.c.owner == owner)
        if before is not None:
            query = query.where(models.c.number < before)
        with self._database.reading() as connection:
            return [
                ModelRow(*row)
                for row in connection.execute(query.order_by(models.c.number.desc()).limit(count))
            ]

    def delete(self, owner: str, model_id: str, versions: list[int] | None) -> bool:
        """Delete the model, and return whether it existed.

        If `versions` is not None, the model is deleted only if its current version number is in
        that list. If the number is not listed, StaleVersionError is raised.
        """
        with self._database.writing() as connection:
            deleting = delete(models).where(_IS_OWNED).returning(models.c.version)
            version = connection.execute(deleting, {"model_id": model_id, "key": owner}).scalar()
            if version is not None and versions is not None and version not in versions:
                raise StaleVersionError(f"The model is at version {version}.")  # which rolls back
        return version is not None

    def history(
        self, owner: str, model_id: str, held: CachedVersion, head: ModelRow | None
    ) -> tuple[ModelRow, History] | None:
        """Read the data that a solver process needs to update its cached copy of a stored model.

        `held` says which version the process has cached. The version to update to is that of the
        metadata row `head`, or the current version if `head` is None.

        Returns the model's metadata and a History, or None if there is no such model. The History
        holds either the changes that the process lacks, or a snapshot (a full binary copy of the
        model) and the changes made after that snapshot.

        The reads do not form one transaction, so another request may replace the snapshot between
        them. In that case the reads are repeated, for the version that is current by then.
        """
        with self._database.reading() as connection:
            failed = None
            while head := head or _head(connection, owner, model_id):
                if history := _catching_up(connection, head, held.version) or _whole(
                    connection, head
                ):
                    if history.snapshot or not held.has_solved:
                        _add_basis(connection, head, history)
                    return head, history
                if head == failed:
                    raise SimplexdError("Part of this model is missing from the database.")
                failed, head = head, None
        return None

    def save_basis(self, model_id: str, version: int, states: bytes) -> None:
        """Store `states`, a serialised basis for this `version` of the model, for warm starts.

        Does nothing if the basis already stored is for a later version.
        """
        number = select(models.c.number).where(models.c.id == model_id).scalar_subquery()
        is_older = (model_bases.c.model == number) & (model_bases.c.version <= version)
        with self._database.writing() as connection:
            connection.execute(
                update(model_bases).where(is_older).values(version=version, body=states)
            )


def _described(draft: Draft) -> dict[str, Any]:
    return {
        "version": draft.parent.number + 1,
        "stamp": secrets.token_hex(8),
        "name": draft.name.encode(),
        "row_count": draft.rows,
        "column_count": draft.columns,
        "nonzeros": draft.nonzeros,
    }


def _with_snapshot(draft: Draft) -> dict[str, Any]:
    return {
        "snapshot_version": draft.parent.number + 1,
        "room": max(len(draft.snapshot), _LEAST_ROOM),
    }


def _replace_snapshot(connection: Connection, head: ModelRow, draft: Draft) -> None:
    """Replace the model's stored snapshot (a full binary copy) with the one in `draft`.

    `head` is the model's metadata row. The database also keeps a log of the model's edits. Edits
    that the old snapshot already included are deleted from the log, and later edits are kept.

    For example, if a snapshot of version 20 replaces one of version 10, the edits that produced
    versions 11 to 20 are kept. A solver process that has cached version 18 can then catch up
    without loading the new snapshot.
    """
    connection.execute(update(models).where(models.c.number == head.number), _with_snapshot(draft))
    connection.execute(
        update(model_snapshots).where(model_snapshots.c.model == head.number),
        {"version": head.version, "body": draft.snapshot},
    )
    is_old = model_changes.c.version <= head.snapshot_version
    connection.execute(delete(model_changes).where(model_changes.c.model == head.number, is_old))


def _head(connection: Connection, owner: str, model_id: str) -> ModelRow | None:
    row = connection.execute(_HEAD, {"model_id": model_id, "key": owner}).first()
    return None if row is None else ModelRow(*row)


def _history(head: ModelRow, snapshot: bytes, changes: list[bytes]) -> History:
    room = head.room if head.version - head.snapshot_version < _MOST_CHANGES else 0
    return History(Version(head.version, head.stamp), room, snapshot, changes)


def _changes_after(connection: Connection, head: ModelRow, version: int) -> list[Any] | None:
    """Read the logged edits that take a stored model from `version` to `head.version`.

    `head` is the model's metadata row. Returns None if any of those edits is not in the log.
    """
    which = {"number": head.number, "first": version + 1, "last": head.version}
    rows = list(connection.execute(_CHANGES, which))
    return rows if len(rows) == head.version - version else None


def _catching_up(connection: Connection, head: ModelRow, known: Version) -> History | None:
    if known == (head.version, head.stamp):
        return _history(head, b"", [])
    rows = _changes_after(connection, head, known.number) if known.number else None
    if not rows or rows[0].parent != known.stamp:
        return None
    return _history(head, b"", [row.body for row in rows])


def _whole(connection: Connection, head: ModelRow) -> History | None:
    snapshot = connection.execute(_SNAPSHOT, {"number": head.number}).first()
    if snapshot is None or (rows := _changes_after(connection, head, snapshot.version)) is None:
        return None
    return _history(head, snapshot.body, [row.body for row in rows])


def _add_basis(connection: Connection, head: ModelRow, history: History) -> None:
    """Attach the model's saved simplex basis to `history`, for use as a warm start.

    `history` holds the edits that lead from an earlier version of the model to `head.version`. The
    basis is attached only if it was saved for a version in that range. For example, if the edits
    lead from version 3 to version 5, the basis must be for version 3, 4 or 5.
    """
    first = head.version - len(history.changes)
    basis = connection.execute(_BASIS, {"number": head.number}).first()
    if basis is not None and first <= basis.version <= head.version:
        history.basis, history.changes_before_basis = basis.body, basis.version - first
