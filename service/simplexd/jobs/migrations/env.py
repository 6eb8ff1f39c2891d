"""Alembic's entry script, which runs the migrations on the connection given to `migrate`."""

from alembic import context

from simplexd.jobs.migrations import VERSION_TABLE

context.configure(connection=context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
