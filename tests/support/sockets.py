"""Bare connections to a server on loopback, for requests that no HTTP client would send."""

import contextlib
import resource
import socket


@contextlib.contextmanager
def connections(server, count, sending=b""):
    """Open so many connections, and send the same bytes on each."""
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
    with contextlib.ExitStack() as stack:
        opened = []
        for _ in range(count):
            opened.append(
                stack.enter_context(socket.create_connection(("127.0.0.1", server.port), 20))
            )
            opened[-1].sendall(sending)
        yield opened


def head(method, path, length=None):
    size = "" if length is None else f"Content-Length: {length}\r\n"
    return f"{method} {path} HTTP/1.1\r\nHost: x\r\n{size}\r\n".encode()


def status_of(connection):
    return int(connection.recv(1 << 16).split()[1])
