"""A pool of threads that run parts of a single solve in parallel."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager

from simplexd.native.helper_task import HelperTask


class Team:
    """A thread pool for one solve: the calling thread and its helpers, `size` threads in all."""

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
        """Run `work` on a helper thread, and return its future without waiting."""
        return self._helpers.submit(work)

    def share(self, parts: Sequence[Callable[[], object]]) -> None:
        """Call the functions in `parts` in parallel, and wait for them all to finish.

        The first runs on the calling thread. If one raises an exception, the others are still
        waited for before the exception is passed on.
        """
        others = [self.start(part) for part in parts[1:]]
        try:
            parts[0]()
        finally:
            wait(others)
        for other in others:
            other.result()

    @contextmanager
    def serving(self, helper_task: HelperTask) -> Iterator[None]:
        """Dedicate one of the pool's threads to a repeatable task during a `with` block.

        Inside the block, the caller requests a background run of `helper_task` by calling its
        `offer` method, and may do so many times. Between runs, the thread waits in a busy loop.
        """
        helper_task.set_open(True)
        try:
            served = self.start(helper_task.serve)
            yield
        finally:
            helper_task.set_open(False)
        served.result()

    def dismiss(self) -> None:
        self._helpers.shutdown()
