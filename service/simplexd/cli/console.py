"""Helpers that the commands share: reading input, printing errors and warnings, and exit codes."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from pathlib import Path

FAILED = 1  # the service could not start or be reached, or could not do the work
BAD_USAGE = 2  # the command line, the file or the model in it


def printable(text: str) -> str:
    """Escape the non-printable characters in a text, so that a terminal does not act on them."""
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    )


def complain(message: str, exit_code: int) -> int:
    """Print a message on standard error, and return the exit code that was passed in."""
    print(f"simplexd: {printable(message)}", file=sys.stderr)
    return exit_code


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        complain(f"warning: {warning}", 0)


def read_input(name: str) -> bytes:
    """Read a file, or standard input if the name is `-`."""
    return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
