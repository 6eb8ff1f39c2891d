"""The interface that the job store needs from a database, whether SQLite or PostgreSQL."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from sqlalchemy import ColumnElement, Connection, Engine

# The connections that a process keeps open. Callers and workers each have this many threads.
CONNECTIONS = 6


class Database(ABC):
    """The base class for the operations that SQLite and PostgreSQL implement differently.

    `is_remote` is true if the database is a server rather than a local file. Other machines may
    share a server, and a server may be temporarily unreachable.
    """

    engine: Engine
    is_remote: bool

    @abstractmethod
    def prepare(self) -> bool:
        """Migrate the database to the latest schema.

        Returns True if no other process can be using the database. In that case, any job marked as
        running was left behind by a process that has ended.
        """

    @abstractmethod
    def writing(self) -> AbstractContextManager[Connection]:
        """Open a write transaction, which is committed to disk when the `with` block ends."""

    @abstractmethod
    def now(self) -> ColumnElement[float]:
        """Seconds since the epoch by the database's clock, which all machines share."""

    @abstractmethod
    def enqueue(self, connection: Connection, job_id: str) -> None:
        """Arrange for a worker to pick up a job. Call it in the transaction that queues the job."""

    @abstractmethod
    def announce(self, connection: Connection, job_id: str) -> None:
        """Notify other processes that a job has changed.

        Call this within the transaction that changes the job.
        """

    @abstractmethod
    def take_turn(self, connection: Connection, name: str) -> None:
        """Wait for the lock called `name`, and hold it until the transaction ends."""

    def shrink(self) -> bool:
        """Return some unused database pages to the file system, and say whether more remain."""
        return False

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            yield connection

    def close(self) -> None:
        self.engine.dispose()
