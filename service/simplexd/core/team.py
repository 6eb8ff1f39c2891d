"""The threads that help one solve."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager

from simplexd.native.helper_task import HelperTask


class Team:
    """The calling thread and its helpers, `size` in all."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._helpers = ThreadPoolExecutor(size - 1, "simplexd")
        # Keeping each busy makes all start now, so that a refusal comes before any work is shared.
        have_started = threading.Event()
        try:
            for _ in range(size - 1):
                self._helpers.submit(have_started.wait)
        finally:
            have_started.set()

    def start(self, work: Callable[[], object]) -> Future[object]:
        """Have a helper do this while the caller goes on."""
        return self._helpers.submit(work)

    def share(self, parts: Sequence[Callable[[], object]]) -> None:
        """Do the first part here and the rest on helpers. Even an error leaves none running."""
        others = [self.start(part) for part in parts[1:]]
        try:
            parts[0]()
        finally:
            wait(others)
        for other in others:
            other.result()

    @contextmanager
    def serving(self, helper_task: HelperTask) -> Iterator[None]:
        """Have a helper take this task whenever it is offered within the block."""
        helper_task.set_open(True)
        try:
            served = self.start(helper_task.serve)
            yield
        finally:
            helper_task.set_open(False)
        served.result()

    def dismiss(self) -> None:
        self._helpers.shutdown()
