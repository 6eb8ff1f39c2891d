"""Jobs, their requests and their results; on PostgreSQL also Procrastinate's tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    number = sa.BigInteger().with_variant(sa.Integer, "sqlite")

    def job_column() -> sa.Column[int]:
        owner = sa.ForeignKey("simplexd_jobs.number", ondelete="CASCADE")
        return sa.Column("job", number, owner, primary_key=True)

    op.create_table(
        "simplexd_jobs",
        sa.Column("number", number, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("id", "owner", "state")),
        *(sa.Column(name, sa.Integer, nullable=False) for name in ("priority", "attempts")),
        sa.Column("created_at", sa.Double, nullable=False),
        *(sa.Column(name, sa.Double) for name in ("started_at", "finished_at", "seen_at")),
        *(sa.Column(name, sa.Text) for name in ("holder", "progress", "error", "idempotency_key")),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("fingerprint", "request_id")),
        sqlite_autoincrement=True,
    )
    for name, columns, unique in (
        ("by_id", ["id"], True),
        ("by_key", ["owner", "idempotency_key"], True),
        ("by_owner", ["owner", "number"], False),
        ("by_owner_and_state", ["owner", "state", "number"], False),
        ("by_end", ["finished_at"], False),
    ):
        op.create_index(f"simplexd_jobs_{name}", "simplexd_jobs", columns, unique=unique)
    op.create_index(
        "simplexd_jobs_in_turn", "simplexd_jobs", ["state", sa.text("priority DESC"), "number"]
    )
    op.create_table(
        "simplexd_requests",
        job_column(),
        sa.Column("query", sa.Text, nullable=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "simplexd_results", job_column(), sa.Column("body", sa.LargeBinary, nullable=False)
    )

    connection = op.get_bind()
    if connection.dialect.name == "postgresql" and not sa.inspect(connection).has_table(
        "procrastinate_jobs"
    ):
        from procrastinate.schema import SchemaManager

        # Procrastinate is pinned to one minor release; moving on takes a migration of ours.
        connection.exec_driver_sql(SchemaManager.get_schema().replace("%", "%%"))
