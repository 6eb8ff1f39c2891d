"""What the store needs from a database, whichever it is."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from sqlalchemy import ColumnElement, Connection, Engine

# The connections that a process keeps open. Callers and workers each have this many threads.
CONNECTIONS = 6


class Database(ABC):
    """The operations in which SQLite and PostgreSQL differ.

    `is_remote` is true for a server, which other machines may share and which may be down for a
    time.
    """

    engine: Engine
    is_remote: bool

    @abstractmethod
    def prepare(self) -> bool:
        """Migrate the schema, and return True if no other process can be running its jobs."""

    @abstractmethod
    def writing(self) -> AbstractContextManager[Connection]:
        """A transaction that is on disk when the block ends."""

    @abstractmethod
    def now(self) -> ColumnElement[float]:
        """Seconds since the epoch by the database's clock, which all machines share."""

    @abstractmethod
    def enqueue(self, connection: Connection, job_id: str) -> None:
        """See that a worker comes for the job. Call it in the transaction that queues it."""

    @abstractmethod
    def announce(self, connection: Connection, job_id: str) -> None:
        """Tell other processes that the job changed. Call it in the transaction that does so."""

    @abstractmethod
    def take_turn(self, connection: Connection, name: str) -> None:
        """Keep other transactions that give this name waiting until this one has ended."""

    def shrink(self) -> bool:
        """Give some unused room back to the disk, and return whether there is more."""
        return False

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            yield connection

    def close(self) -> None:
        self.engine.dispose()
