"""Jobs keep their terms, size, name and callback. There are turns, checkpoints and callbacks."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    number = sa.BigInteger().with_variant(sa.Integer, "sqlite")
    for column in (
        sa.Column("name", sa.LargeBinary),
        sa.Column("size", sa.BigInteger),
        sa.Column("callback", sa.Text),
        sa.Column("most_attempts", sa.Integer),
        sa.Column("lease_seconds", sa.Double),
    ):
        op.add_column("simplexd_jobs", column)
    op.add_column("simplexd_requests", sa.Column("terms", sa.Text))
    op.execute(
        "UPDATE simplexd_jobs SET size = 1000"
        " + coalesce((SELECT length(body) FROM simplexd_requests WHERE job = number), 0)"
        " + coalesce((SELECT length(body) FROM simplexd_results WHERE job = number), 0)"
    )
    op.drop_index("simplexd_jobs_in_turn", "simplexd_jobs")
    in_turn = ["state", "owner", sa.text("priority DESC"), "number"]
    op.create_index("simplexd_jobs_in_turn", "simplexd_jobs", in_turn)  # type: ignore[arg-type]
    op.create_index("simplexd_jobs_by_size", "simplexd_jobs", ["owner", "size"])
    op.create_table(
        "simplexd_turns",
        sa.Column("owner", sa.Text, primary_key=True),
        sa.Column("started_at", sa.Double),
        sa.Column("most_running", sa.Integer),
    )
    job = sa.ForeignKey("simplexd_jobs.number", ondelete="CASCADE")
    op.create_table(
        "simplexd_checkpoints",
        sa.Column("job", number, job, primary_key=True),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "simplexd_callbacks",
        sa.Column("job_id", sa.Text, primary_key=True),
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("host", sa.Text, nullable=False),
        sa.Column("line", sa.Text, nullable=False),
        sa.Column("url", sa.Text, nullable=False),
        sa.Column("payload", sa.LargeBinary, nullable=False),
        sa.Column("tries", sa.Integer, nullable=False),
        sa.Column("created_at", sa.Double, nullable=False),
        sa.Column("due_at", sa.Double, nullable=False),
    )
    op.create_index("simplexd_callbacks_due", "simplexd_callbacks", ["host", "due_at"])
