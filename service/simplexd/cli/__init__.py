"""The `simplexd` command."""

from __future__ import annotations

import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import current_thread, main_thread

from simplexd.model.version import VERSION


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command that the arguments name, and return its exit code."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if list(arguments) == ["--version"]:
        print(f"simplexd {VERSION}")
        return 0
    try:
        with _dying_quietly():
            from simplexd.cli.commands import run
        return run(arguments)
    except KeyboardInterrupt:
        print("simplexd: interrupted", file=sys.stderr)
        return 128 + signal.SIGINT


@contextmanager
def _dying_quietly() -> Iterator[None]:
    """Within the `with` block, make Ctrl-C kill the process instead of raising KeyboardInterrupt.

    This is for use around imports. A library that is interrupted while being imported may turn the
    KeyboardInterrupt into an unrelated error.
    """
    is_ours = (
        current_thread() is main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if is_ours:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
