"""Alembic's entry point. The venue runs it at start, on a connection that it supplies."""

from alembic import context

context.configure(connection=context.config.attributes["connection"])
with context.begin_transaction():
    context.run_migrations()
