"""Stored models, each with a snapshot, the changes since, and its last basis."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    number = sa.BigInteger().with_variant(sa.Integer, "sqlite")

    def model_column() -> sa.Column[int]:
        owner = sa.ForeignKey("simplexd_models.number", ondelete="CASCADE")
        return sa.Column("model", number, owner, primary_key=True)

    counts = ("version", "row_count", "column_count", "nonzeros", "snapshot_version", "room")
    op.create_table(
        "simplexd_models",
        sa.Column("number", number, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("id", "owner", "stamp")),
        sa.Column("name", sa.LargeBinary, nullable=False),
        *(sa.Column(name, sa.BigInteger, nullable=False) for name in counts),
        *(sa.Column(name, sa.Double, nullable=False) for name in ("created_at", "changed_at")),
        sqlite_autoincrement=True,
    )
    op.create_index("simplexd_models_by_id", "simplexd_models", ["id"], unique=True)
    op.create_index("simplexd_models_by_owner", "simplexd_models", ["owner", "number"])
    for name in ("simplexd_model_snapshots", "simplexd_model_bases"):
        op.create_table(
            name,
            model_column(),
            sa.Column("version", sa.BigInteger, nullable=False),
            sa.Column("body", sa.LargeBinary, nullable=False),
        )
    op.create_table(
        "simplexd_model_changes",
        model_column(),
        sa.Column("version", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("parent", sa.Text, nullable=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
