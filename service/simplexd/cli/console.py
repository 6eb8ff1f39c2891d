"""What the commands share: input, complaints and exit codes."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from pathlib import Path

FAILED = 1  # the service could not start or be reached, or could not do the work
BAD_USAGE = 2  # the command line, the file or the model in it


def printable(text: str) -> str:
    """A caller's text with nothing in it that a terminal would act on."""
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    )


def complain(message: str, exit_code: int) -> int:
    print(f"simplexd: {printable(message)}", file=sys.stderr)
    return exit_code


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        complain(f"warning: {warning}", 0)


def read_input(name: str) -> bytes:
    return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
