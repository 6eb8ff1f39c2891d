"""Showing a solve's progress on standard error, and stopping it at Ctrl-C."""

from __future__ import annotations

import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from simplexd.core.monitor import OutOfTimeError
from simplexd.model.result import Progress

Show = Callable[[Progress], None]

# The intervals between updates. The first update waits as long, so a quick solve shows nothing.
_REDRAW_SECONDS = 0.1
_LOG_SECONDS = 1.0
_LOG_SHARE = 0.05  # of the time so far, so that an hour takes some hundred lines


@contextmanager
def showing_progress(is_quiet: bool) -> Iterator[Show]:
    """Yield a function that prints a solve's progress on standard error.

    On a terminal it redraws one line; otherwise it prints a log line from time to time.
    """
    is_terminal, started = sys.stderr.isatty() and not is_quiet, time.monotonic()
    due = _REDRAW_SECONDS if is_terminal else _LOG_SECONDS

    def show(progress: Progress) -> None:
        nonlocal due
        if is_quiet or (seconds := time.monotonic() - started) < due:
            return
        goal = "infeasibility" if progress.phase == 1 else "objective"
        line = f"{progress.iteration:,} iterations"
        if progress.objective is not None:
            line = f"phase {progress.phase}, {line}, {goal} {progress.objective:.8g}"
        due = seconds + (
            _REDRAW_SECONDS if is_terminal else max(_LOG_SECONDS, _LOG_SHARE * seconds)
        )
        shown = f"\r\x1b[K{line}" if is_terminal else f"{seconds:7.1f} s  {line}\n"
        print(shown, end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if is_terminal:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


class Interruptible:
    """A progress callback and context manager that lets Ctrl-C stop a solve cleanly.

    Within the `with` block, the first Ctrl-C makes the solver stop as if it had reached its time
    limit. A second Ctrl-C raises KeyboardInterrupt as usual.
    """

    def __init__(self, show: Show) -> None:
        self._show = show
        self._usual = signal.getsignal(signal.SIGINT)
        self.is_interrupted = False

    def __call__(self, progress: Progress) -> None:
        if self.is_interrupted:
            raise OutOfTimeError
        self._show(progress)

    def __enter__(self) -> Interruptible:
        if self._usual is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._usual is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._usual)

    def _interrupt(self, *_: object) -> None:
        self.is_interrupted = True
        self.__exit__()
