"""Solving one edition of a model after another, each from where the last one ended."""

from __future__ import annotations

from math import inf

from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.solution import Solution
from simplexd.core.warm_start import carried_states, start_at
from simplexd.editing.edition import Edition
from simplexd.model.limits import IN_PROCESS, Limits
from simplexd.model.options import Options
from simplexd.model.problem import Indices
from simplexd.model.result import Result
from simplexd.proof.prover import Prover
from simplexd.proof.verdict import VERDICTS
from simplexd.simplex.plan import Plan
from simplexd.solving.pipeline import Solve, Watch, check_options
from simplexd.solving.planning import plan_for

# After a large change the last basis can be a worse start than none, since it rules out presolve
# and the interior-point method. It is given up at this many times the work of the solve without it.
PATIENCE = 1.5
LEAST_PATIENCE = 2e7


class Session:
    """Keeps the last basis of a model, and the engine that has its factors.

    Both only say where to start. Each result is proved on its own edition, like any other.
    """

    def __init__(self, is_for_one_solve: bool = False) -> None:
        self._is_for_one_solve = is_for_one_solve
        self.pivots = 0  # in all its solves
        self._patience = inf
        self._edition: Edition | None = None  # that of the basis and the prover
        self._basis: Solution | None = None
        self._prover: Prover | None = None

    def states_for(self, edition: Edition) -> Indices | None:
        """The states that the last basis gives an edition's variables, and then its rows."""
        if self._edition is None or self._basis is None:
            return None
        columns = self._edition.problem.columns
        return carried_states(self._basis.states(), columns, *self._old_places(edition))

    def start_from(self, edition: Edition, states: Indices) -> None:
        """Take these as the last basis."""
        self._edition, self._prover = edition, None
        self._basis = start_at(states, edition.problem.columns)

    def solve(
        self,
        edition: Edition,
        options: Options,
        limits: Limits = IN_PROCESS,
        watch: Watch | None = None,
        time_limit: float | None = None,
    ) -> Result:
        """Solve an edition. `time_limit`, if given, stands in for that of the options."""
        check_options(edition.problem, options, limits)
        plan, seconds = plan_for(options), time_limit or options.time_limit
        # An engine that is interrupted is not used again, though the basis before it is.
        kept, self._prover = self._prover, None
        prover = start = None
        if kept is not None and options.may_resume():
            kept.monitor.restart(options.max_iterations, seconds)
            prover, start = self._resumed(kept, edition, plan)
        if prover is None:
            prover = Prover(edition.problem, plan, Monitor(options.max_iterations, seconds))
            if options.may_resume() and (states := self.states_for(edition)) is not None:
                start = start_at(states, edition.problem.columns)
        keeps_engine = not (options.trace or self._is_for_one_solve)
        solve = Solve(prover, options, limits, watch, keeps_engine)
        result = solve.run(start, self._patience)
        self.pivots += prover.monitor.iterations
        if start is None and result.status == "optimal" and options.leaves_method_open():
            self._patience = PATIENCE * prover.monitor.work + LEAST_PATIENCE
        if basis := _worth_keeping(solve.solution) or start:
            self._edition, self._basis = edition, basis
            is_first = start is None or kept is None
            if keeps_engine and is_first and result.status == "optimal" and not options.analyses():
                prover.monitor.restart(0, seconds)
                prover.prepare_shortcut()
            self._prover = prover if keeps_engine else None
        return result

    def _resumed(
        self, kept: Prover, edition: Edition, plan: Plan
    ) -> tuple[Prover, Solution] | tuple[None, None]:
        """A prover for the edition, made from the kept one, and the basis to start from."""
        assert self._edition is not None and self._basis is not None
        kept.begin_solve(plan)
        if edition.has_matrix_of(self._edition):
            kept.load(edition.problem)
            return kept, self._basis
        prover = Prover(edition.problem, plan, kept.monitor)
        if not (kept.ladder.suits_doubles and prover.ladder.suits_doubles):
            return None, None
        try:
            return prover, prover.ladder.succeed(
                kept.ladder, self._basis, *self._old_places(edition)
            )
        except OutOfTimeError:
            return None, None

    def _old_places(self, edition: Edition) -> tuple[Indices, Indices]:
        old = self._edition
        assert old is not None
        return edition.columns.places_in(old.columns), edition.rows.places_in(old.rows)


def _worth_keeping(solution: Solution | None) -> Solution | None:
    """A solution whose basis is a start: that of a verdict, or of the simplex method at a limit."""
    if solution and (solution.status in VERDICTS or solution.method in ("primal", "dual")):
        return solution
    return None
