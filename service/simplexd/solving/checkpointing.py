"""Saving checkpoints of a running solve, and resuming an interrupted job from its checkpoint."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from time import monotonic

from simplexd.core.checkpoint import read_checkpoint
from simplexd.simplex.engine import Engine


class Checkpointing:
    """Passes a checkpoint of the simplex method to `save`, at intervals of `seconds`.

    A solve may run several simplex engines; only the first to reach a checkpoint saves any.
    `earlier` is the checkpoint of an interrupted attempt at the same solve. The new attempt repeats
    the same steps until it reaches the engine that saved `earlier`, and resumes that engine.
    """

    def __init__(self, earlier: bytes, seconds: float, save: Callable[[bytes], None]) -> None:
        self._earlier = read_checkpoint(earlier)
        self._seconds = seconds
        self._save = save
        self._due = monotonic() + seconds
        self._engines: list[Engine] = []
        self._followed: Engine | None = None

    def hurry(self) -> None:
        """Take the next checkpoint at the first chance."""
        self._due = 0.0

    def follow(self, engine: Engine) -> None:
        if self._earlier is not None and engine.start_from(self._earlier):
            self._earlier, self._followed = None, engine
        self._engines.append(engine)
        engine.pause_for(partial(self._pause, engine))

    def let_go(self) -> None:
        for engine in self._engines:
            engine.pause_for(None)
        self._engines.clear()
        self._followed = None

    def _pause(self, engine: Engine) -> None:
        if monotonic() >= self._due and self._followed in (None, engine):
            self._followed = engine
            self._due = monotonic() + self._seconds
            self._save(engine.checkpoint().to_bytes())
