"""Upgrading a database to the schema that this release of the service needs, using Alembic.

The migration scripts are in the directory versions/.
"""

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
    """Upgrade the database to the latest schema that this release knows.

    Raises StartupError if the database's schema comes from a newer release. The caller must have
    opened a transaction, and must hold a lock that stops other processes migrating at the same
    time.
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
