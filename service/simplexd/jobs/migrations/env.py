"""Run by Alembic, on the connection that `migrate` was given."""

from alembic import context

from simplexd.jobs.migrations import VERSION_TABLE

context.configure(connection=context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
