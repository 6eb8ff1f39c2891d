"""The SQLite back end of the job store, which keeps everything in one file."""

from __future__ import annotations

import fcntl
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from sqlalchemy import URL, ColumnElement, Connection, Double, create_engine, event, literal_column
from sqlalchemy.exc import OperationalError

from simplexd.jobs.database import CONNECTIONS, Database
from simplexd.jobs.migrations import migrate

_BUSY_SECONDS = 10  # how long to wait for another process's lock on the file
_PAGES_AT_ONCE = 2000  # keeps other writers waiting for some milliseconds
_INCREMENTAL = 2  # of `auto_vacuum`
_NOW = literal_column("((julianday('now') - 2440587.5) * 86400.0)", Double)


class SqliteDatabase(Database):
    """A SQLite database file in WAL mode. A lock serialises this process's writers."""

    is_remote = False

    def __init__(self, path: Path) -> None:
        self._path = path
        self._writer = threading.Lock()  # SQLite itself would make writers sleep and try again
        self._files = ExitStack()
        self.engine = create_engine(
            URL.create("sqlite", database=str(path)),
            connect_args={"timeout": _BUSY_SECONDS, "isolation_level": None},
            pool_size=CONNECTIONS,
            hide_parameters=True,
        )
        event.listen(self.engine, "connect", _configure)

    def prepare(self) -> bool:
        """Create and migrate the database file, and return True if no other process is using it.

        Other processes are detected through a `.lock` file next to the database, on which every
        process that uses the database holds a shared lock.
        """
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.touch(mode=0o600)
        lock = self._files.enter_context(Path(f"{self._path}.lock").open("ab"))  # noqa: SIM115
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            fcntl.flock(lock, fcntl.LOCK_SH)
            is_alone = False
        else:
            is_alone = True
        with self.reading() as connection:
            if is_alone:
                _allow_shrinking(connection)
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        with self.writing() as connection:
            migrate(connection)
        fcntl.flock(lock, fcntl.LOCK_SH)
        return is_alone

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        with self._writer, self.engine.begin() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def now(self) -> ColumnElement[float]:
        return _NOW

    def enqueue(self, connection: Connection, job_id: str) -> None:
        """Do nothing, since the table of jobs is the queue."""

    def announce(self, connection: Connection, job_id: str) -> None:
        """Do nothing, since SQLite cannot notify other processes that a job has changed.

        In the rare case that another process uses the same file, it finds the change by polling.
        """

    def take_turn(self, connection: Connection, name: str) -> None:
        """Do nothing: SQLite runs one write transaction at a time, so no named lock is needed."""

    def shrink(self) -> bool:
        with self._writer, self.reading() as connection:
            before = _pragma(connection, "freelist_count")
            if not before:
                return False
            link = connection.connection.driver_connection
            assert link is not None
            link.executescript(
                f"PRAGMA incremental_vacuum({_PAGES_AT_ONCE}); PRAGMA wal_checkpoint"
            )
            return 0 < _pragma(connection, "freelist_count") < before

    def close(self) -> None:
        super().close()
        self._files.close()


def _configure(connection: sqlite3.Connection, _: object) -> None:
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA journal_size_limit = 67108864")


def _pragma(connection: Connection, name: str) -> int:
    return int(connection.exec_driver_sql(f"PRAGMA {name}").scalar_one())


def _allow_shrinking(connection: Connection) -> None:
    """Turn on SQLite's incremental auto-vacuum, so that the database file can shrink.

    If the mode was off, VACUUM must rewrite the file to turn it on. If that fails, as when the disk
    has no room, the mode stays off and no error is raised.
    """
    if _pragma(connection, "auto_vacuum") != _INCREMENTAL:
        with suppress(OperationalError):
            connection.exec_driver_sql(f"PRAGMA auto_vacuum = {_INCREMENTAL}")
            connection.exec_driver_sql("VACUUM")
