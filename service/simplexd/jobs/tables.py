"""Defines the database tables, with the schema that they have after all migrations have run.

Times are stored as seconds since the epoch.
"""

from __future__ import annotations

from sqlalchemy import (
    BigInteger,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
)

metadata = MetaData()
_NUMBER = BigInteger().with_variant(Integer, "sqlite")

jobs = Table(
    "simplexd_jobs",
    metadata,
    Column("number", _NUMBER, primary_key=True),  # the order of submission
    Column("id", Text, nullable=False),
    Column("owner", Text, nullable=False),  # a tenant's name, or a key's hash; empty without keys
    Column("state", Text, nullable=False),
    Column("priority", Integer, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("created_at", Double, nullable=False),
    Column("started_at", Double),
    Column("finished_at", Double),
    Column("holder", Text),  # a token that names the running attempt
    Column("seen_at", Double),  # when that attempt last showed that it is alive
    Column("progress", Text),  # JSON
    Column("error", Text),  # JSON
    Column("idempotency_key", Text),  # its SHA-256
    Column("fingerprint", Text, nullable=False),  # of the unpacked body and the query
    Column("request_id", Text, nullable=False),
    # The rest is null where an earlier release has written the row.
    Column("name", LargeBinary),  # the model's, in UTF-8; PostgreSQL's text cannot hold a NUL
    Column("size", BigInteger),  # the bytes that it takes, with its request or else its result
    Column("callback", Text),  # a URL
    Column("most_attempts", Integer),
    Column("lease_seconds", Double),  # as the holder has stated it
    Index("simplexd_jobs_by_id", "id", unique=True),
    Index("simplexd_jobs_by_key", "owner", "idempotency_key", unique=True),
    Index("simplexd_jobs_by_owner", "owner", "number"),
    Index("simplexd_jobs_by_owner_and_state", "owner", "state", "number"),
    Index("simplexd_jobs_by_end", "finished_at"),
    Index("simplexd_jobs_by_size", "owner", "size"),
    sqlite_autoincrement=True,
)
Index("simplexd_jobs_in_turn", jobs.c.state, jobs.c.owner, jobs.c.priority.desc(), jobs.c.number)

# Each owner's state for fair scheduling. It outlives the owner's jobs, so that deleting them does
# not move the owner up the queue.
turns = Table(
    "simplexd_turns",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("started_at", Double),  # when its latest job started
    Column("most_running", Integer),  # its quota, if it has one
)

# The request as it arrived. It is dropped when its job ends.
requests = Table(
    "simplexd_requests",
    metadata,
    Column("job", _NUMBER, ForeignKey(jobs.c.number, ondelete="CASCADE"), primary_key=True),
    Column("query", Text, nullable=False),
    Column("body", LargeBinary, nullable=False),
    # The parsed request, as formats/snapshot.py writes it. If null, the body is parsed instead.
    Column("snapshot", LargeBinary),
    Column("terms", Text),  # JSON: the limits that it was accepted under
)

# The last checkpoint of an unfinished job, as core/checkpoint.py writes it.
checkpoints = Table(
    "simplexd_checkpoints",
    metadata,
    Column("job", _NUMBER, ForeignKey(jobs.c.number, ondelete="CASCADE"), primary_key=True),
    Column("body", LargeBinary, nullable=False),
)

# A callback that has not yet been delivered. It outlives its job.
callbacks = Table(
    "simplexd_callbacks",
    metadata,
    Column("job_id", Text, primary_key=True),
    Column("owner", Text, nullable=False),
    Column("host", Text, nullable=False),
    Column("line", Text, nullable=False),  # owner, host and port, for limiting concurrent calls
    Column("url", Text, nullable=False),
    Column("payload", LargeBinary, nullable=False),
    Column("tries", Integer, nullable=False),
    Column("created_at", Double, nullable=False),
    Column("due_at", Double, nullable=False),
    Index("simplexd_callbacks_due", "host", "due_at"),
)

# The JSON of the result.
results = Table(
    "simplexd_results",
    metadata,
    Column("job", _NUMBER, ForeignKey(jobs.c.number, ondelete="CASCADE"), primary_key=True),
    Column("body", LargeBinary, nullable=False),
)

# A stored model is its snapshot, with the changes of each later version made in turn.
models = Table(
    "simplexd_models",
    metadata,
    Column("number", _NUMBER, primary_key=True),
    Column("id", Text, nullable=False),
    Column("owner", Text, nullable=False),
    Column("stamp", Text, nullable=False),  # random, and new with each version
    Column("name", LargeBinary, nullable=False),  # UTF-8
    Column("version", BigInteger, nullable=False),
    Column("row_count", BigInteger, nullable=False),
    Column("column_count", BigInteger, nullable=False),
    Column("nonzeros", BigInteger, nullable=False),
    Column("snapshot_version", BigInteger, nullable=False),
    Column("room", BigInteger, nullable=False),  # bytes of changes, until a new snapshot is due
    Column("created_at", Double, nullable=False),
    Column("changed_at", Double, nullable=False),
    Index("simplexd_models_by_id", "id", unique=True),
    Index("simplexd_models_by_owner", "owner", "number"),
    sqlite_autoincrement=True,
)


def _of_model(name: str, *more: Column[str], is_by_version: bool = False) -> Table:
    return Table(
        name,
        metadata,
        Column("model", _NUMBER, ForeignKey(models.c.number, ondelete="CASCADE"), primary_key=True),
        Column(
            "version", BigInteger, nullable=False, primary_key=is_by_version, autoincrement=False
        ),
        *more,
        Column("body", LargeBinary, nullable=False),
    )


# Both as formats/snapshot.py writes them. A basis is empty until the model has been solved.
model_snapshots = _of_model("simplexd_model_snapshots")
model_bases = _of_model("simplexd_model_bases")
# The JSON of the changes that made this version from the one whose stamp was `parent`.
model_changes = _of_model(
    "simplexd_model_changes", Column("parent", Text, nullable=False), is_by_version=True
)
