"""A throwaway PgBouncer on loopback, in transaction mode."""

import contextlib
import os
import shutil
import socket
import subprocess

import pytest

from tests.support.server import free_port, wait_for


@contextlib.contextmanager
def pooled(postgres, url, sessions):
    """The URL that reaches the same database through so many shared sessions."""
    program = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
    if program is None:
        pytest.skip("PgBouncer is not installed (on Debian: apt-get install pgbouncer)")
    port = free_port()
    settings = postgres.folder / f"pgbouncer-{port}.ini"
    settings.write_text(
        f"[databases]\n* = host=127.0.0.1 port={postgres.port} user=postgres\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
        f"auth_type = any\npool_mode = transaction\ndefault_pool_size = {sessions}\n"
    )

    def is_up():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen([program, "--quiet", settings], user=postgres.user) as process:
        try:
            wait_for(is_up)
            yield url.replace(f":{postgres.port}/", f":{port}/")
        finally:
            process.kill()
