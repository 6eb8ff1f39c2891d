"""A throwaway PostgreSQL server on loopback."""

import contextlib
import itertools
import os
import shutil
import sqlite3
import subprocess
import tempfile
from pathlib import Path

import psutil
import psycopg

from tests.support.server import free_port


def _programs():
    on_path = [Path(found).resolve().parent for found in [shutil.which("initdb")] if found]
    return next(iter(on_path + sorted(Path("/usr/lib/postgresql").glob("*/bin"))), None)


class Postgres:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="simplexd-postgres-"))
        self.port = free_port()
        self.user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        self._names = (f"test{number}" for number in itertools.count())

    @staticmethod
    def is_installed():
        return _programs() is not None and (_programs() / "initdb").exists()

    def __enter__(self):
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run("initdb", "--auth=trust", "--username=postgres", "--no-sync", "--encoding=UTF8")
        self.start()
        return self

    def __exit__(self, *_):
        self.crash()
        shutil.rmtree(self.folder)

    def start(self):
        options = f"-p {self.port} -c listen_addresses=127.0.0.1 -k {self.folder}"
        self._run("pg_ctl", "start", "--wait", "-o", options, "-l", self.folder / "log")

    def crash(self):
        """Stop with no checkpoint, so that the next start has to recover."""
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    @contextlib.contextmanager
    def frozen(self):
        """Stop every process of this server within the block, with its connections left open."""
        main = psutil.Process(int((self.folder / "data" / "postmaster.pid").read_text().split()[0]))
        main.suspend()
        processes = [main, *main.children()]
        try:
            for process in processes:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.suspend()
            yield
        finally:
            for process in processes:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.resume()

    def url(self, name):
        return f"postgresql://postgres@127.0.0.1:{self.port}/{name}"

    def new_database(self):
        name = next(self._names)
        query(self.url("postgres"), f"CREATE DATABASE {name}")
        return self.url(name)

    def rows_of(self, url):
        """The statements that put a database's rows into its empty tables."""
        flags = ("--data-only", "--column-inserts", "--exclude-table=simplexd_version")
        dump = subprocess.check_output(
            [shutil.which("pg_dump") or _programs() / "pg_dump", *flags, url], text=True
        )
        wanted = ("INSERT ", "SELECT pg_catalog.setval")
        return [line for line in dump.splitlines() if line.startswith(wanted)]

    def copy_of(self, url):
        """Back a database up and restore it into a new one, as the manual says."""
        dump, copy = self.folder / "backup.dump", self.new_database()
        subprocess.run(
            [_programs() / "pg_dump", "--format=custom", f"--file={dump}", url], check=True
        )
        subprocess.run([_programs() / "pg_restore", f"--dbname={copy}", dump], check=True)
        return copy

    def _run(self, program, *arguments):
        command = [_programs() / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, capture_output=True)


def query(url, statement):
    """Runs on either kind of database, and returns the rows if there are any."""
    if url.startswith("sqlite"):
        connection = sqlite3.connect(url.removeprefix("sqlite:///"), isolation_level=None)
    else:
        connection = psycopg.connect(url, autocommit=True)
    try:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None
    finally:
        connection.close()
