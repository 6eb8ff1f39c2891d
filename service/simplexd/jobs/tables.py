"""The tables as the latest migration leaves them. Times are seconds since the epoch."""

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
    Column("owner", Text, nullable=False),  # derived from the API key; empty without keys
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
    Index("simplexd_jobs_by_id", "id", unique=True),
    Index("simplexd_jobs_by_key", "owner", "idempotency_key", unique=True),
    Index("simplexd_jobs_by_owner", "owner", "number"),
    Index("simplexd_jobs_by_owner_and_state", "owner", "state", "number"),
    Index("simplexd_jobs_by_end", "finished_at"),
    sqlite_autoincrement=True,
)
Index("simplexd_jobs_in_turn", jobs.c.state, jobs.c.priority.desc(), jobs.c.number)

# The request as it arrived. It is dropped when its job ends.
requests = Table(
    "simplexd_requests",
    metadata,
    Column("job", _NUMBER, ForeignKey(jobs.c.number, ondelete="CASCADE"), primary_key=True),
    Column("query", Text, nullable=False),
    Column("body", LargeBinary, nullable=False),
    # The same as formats/snapshot.py writes it. Where it is null, the body is read instead.
    Column("snapshot", LargeBinary),
)

# The JSON of the result.
results = Table(
    "simplexd_results",
    metadata,
    Column("job", _NUMBER, ForeignKey(jobs.c.number, ondelete="CASCADE"), primary_key=True),
    Column("body", LargeBinary, nullable=False),
)
