"""The short way to a proved optimum, for a prover whose problem has changed a little."""

from __future__ import annotations

from simplexd.core.monitor import OutOfTimeError
from simplexd.proof.huge_bounds import HUGE_BOUND
from simplexd.proof.ladder import Ladder
from simplexd.proof.running.auditor import Auditor
from simplexd.proof.verdict import Verdict
from simplexd.simplex.engine import Engine
from simplexd.simplex.resumption import Resumption


class Shortcut:
    """Joins a resumption of an engine with an auditor of it.

    `measured` is the worst violation of the last verdict's point in doubles, or else infinity.
    """

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.measured = 0.0
        self._resumption = Resumption(engine)
        self._auditor: Auditor | None = None

    def verdict(self, ladder: Ladder) -> Verdict | None:
        """The proved optimum of the ladder's program, or None if the ladder has to find its own."""
        ladder.monitor.begin("simplex")
        try:
            if not self._resumption.reaches_optimum_of(ladder.program):
                return None
        except OutOfTimeError:
            return None
        ladder.monitor.begin("proof")
        if self._auditor is None or self._auditor.is_spoilt:
            self._auditor = Auditor(self.engine, ladder.program, ladder.tails, HUGE_BOUND)
        auditor = self._auditor
        if not auditor.proves(ladder.program, ladder.plan):
            return None
        self.measured = auditor.measured
        answer = auditor.answer.copy()
        answer.method, answer.pivot_rule = self._resumption.method, self._resumption.pivot_rule
        return Verdict(
            answer, "checked", auditor.objective, auditor.primal, 0.0, 0.0, auditor.amplification
        )
