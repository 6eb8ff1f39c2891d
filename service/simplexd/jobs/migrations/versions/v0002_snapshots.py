"""A job's request is also kept as it was read, so that running it parses nothing."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("simplexd_requests", sa.Column("snapshot", sa.LargeBinary))
