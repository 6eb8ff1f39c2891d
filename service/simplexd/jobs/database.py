"""What the store needs from a database, whichever it is."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from sqlalchemy import ColumnElement, Connection, Engine

# Threads that talk to the database, and so connections to it, per process.
CONNECTIONS = 6


class Database(ABC):
    engine: Engine
    is_remote: bool

    @abstractmethod
    def prepare(self) -> bool:
        """Migrate. Return True if no other process can be running jobs from this database."""

    @abstractmethod
    def writing(self) -> AbstractContextManager[Connection]:
        """A transaction that is on disk when the block ends."""

    @abstractmethod
    def now(self) -> ColumnElement[float]:
        """Seconds since the epoch by the database's clock, which all machines share."""

    @abstractmethod
    def enqueue(self, connection: Connection, job_id: str, priority: int) -> None:
        """In the transaction that makes a job `queued`: see that a worker will come for it."""

    @abstractmethod
    def announce(self, connection: Connection, job_id: str) -> None:
        """In a transaction that changes a job: tell the other processes."""

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            yield connection

    def close(self) -> None:
        self.engine.dispose()
