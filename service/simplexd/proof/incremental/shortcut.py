"""The short way to a proved optimum, for a prover whose problem has changed a little."""

from __future__ import annotations

from simplexd.core.monitor import OutOfTimeError
from simplexd.proof.huge_bounds import HUGE_BOUND
from simplexd.proof.incremental.verifier import IncrementalVerifier
from simplexd.proof.ladder import Ladder
from simplexd.proof.verdict import Verdict
from simplexd.simplex.engine import Engine
from simplexd.simplex.reoptimiser import Reoptimiser


class Shortcut:
    """Joins a resumption of an engine with an incremental of it.

    `measured` is the worst violation of the last verdict's point in doubles, or else infinity.
    """

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.measured = 0.0
        self._reoptimiser = Reoptimiser(engine)
        self._incremental: IncrementalVerifier | None = None

    def verdict(self, ladder: Ladder) -> Verdict | None:
        """The proved optimum of the ladder's program, or None if the ladder has to find its own."""
        ladder.monitor.begin("simplex")
        try:
            if not self._reoptimiser.reaches_optimum_of(ladder.program):
                return None
        except OutOfTimeError:
            return None
        ladder.monitor.begin("proof")
        if self._incremental is None or self._incremental.is_spoilt:
            self._incremental = IncrementalVerifier(
                self.engine, ladder.program, ladder.tails, HUGE_BOUND
            )
        incremental = self._incremental
        if not incremental.proves(ladder.program, ladder.plan):
            return None
        self.measured = incremental.measured
        answer = incremental.answer.copy()
        answer.method, answer.pivot_rule = self._reoptimiser.method, self._reoptimiser.pivot_rule
        return Verdict(
            answer,
            "checked",
            incremental.objective,
            incremental.primal,
            0.0,
            0.0,
            incremental.amplification,
        )
