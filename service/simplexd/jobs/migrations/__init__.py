"""Bringing a database to this version's schema, with Alembic. The steps are in versions/."""

from __future__ import annotations

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from simplexd.model.errors import StartupError

VERSION_TABLE = "simplexd_version"


def migrate(connection: Connection) -> None:
    """Upgrade the database to the latest schema. Raises StartupError if it has a newer one.

    The caller holds a transaction and a lock that keeps other migrations out.
    """
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    config.attributes["connection"] = connection
    known = {step.revision for step in ScriptDirectory.from_config(config).walk_revisions()}
    context = MigrationContext.configure(connection, opts={"version_table": VERSION_TABLE})
    if unknown := set(context.get_current_heads()) - known:
        raise StartupError(
            f"The database has schema version {min(unknown)!r}, from a newer simplexd; this one "
            f"knows up to {max(known)!r}. Upgrade simplexd, or use another database."
        )
    command.upgrade(config, "head")
