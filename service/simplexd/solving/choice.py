"""Which method solves a program: the one that was asked for, or under `auto` the one that suits it.

Methods other than the simplex and presolve are imported on first use, so a small solve skips them.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING

from simplexd.core.method import Method, MethodMaker
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.model.machine import usable_cores, usable_memory
from simplexd.model.problem import Floats
from simplexd.model.result import Removed
from simplexd.presolve.method import Presolved
from simplexd.presolve.presolver import is_worth_presolving
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan
from simplexd.solving.run import Run
from simplexd.solving.switching import Helped, Switching

if TYPE_CHECKING:
    from simplexd.core.team import Team
    from simplexd.interior.method import InteriorPoint

# With fewer entries the dual simplex is done before another method is set up.
SMALLEST_FOR_CHOICE = 2000
# A network with this many arcs for each node gains less from presolve than that costs.
ARCS_PER_NODE = 4
# A program is dualised with this many rows for each column. Columns with one entry do not count,
# since in the dual they are mere bounds.
TALL_RATIO = 2.5
# Below this many entries, starting a helper's thread takes a fair share of the solve.
SMALLEST_FOR_HELPER = 10_000
# The bytes that a solve holds beside the interior-point method: the interpreter with its libraries,
# and the model's copies, by line and by entry.
BASE_BYTES = 130e6
BYTES_PER_ROW_OR_COLUMN = 450.0
BYTES_PER_ENTRY = 120.0

_NO_INTERIOR_START = "An interior point cannot start from a basis, so the simplex method ran."
_NO_INTERIOR_MEMORY = (
    "The interior-point method would pass the memory cap, so the simplex method ran."
)


class Choice:
    """Chooses and runs the solution method for a linear program, such as the dual simplex."""

    def __init__(self, whole: Program, plan: Plan, run: Run, engine: Callable[[], Engine]) -> None:
        self._whole = whole
        self._plan = plan
        self._run = run
        self._options = run.options
        self._monitor = run.monitor
        self._engine = engine
        self._team: Team | None = None
        self._presolved: Presolved | None = None
        self._interior: InteriorPoint | None = None
        self._has_tried_network = False
        self._path: list[Floats] = []  # the interior-point method's, if the options ask for it

    def solve(self, start: Solution | None, most_work: float) -> Solution:
        """Return the chosen method's unverified solution. `most_work` caps the operation count."""
        run = self._run
        if self._uses_presolve(start):
            self._presolved = Presolved(self._whole, self._monitor, self.method_for)
        self._monitor.max_work = most_work
        try:
            claim = self._for_whole(start).solve(start)
        finally:
            self._monitor.max_work = inf
            presolved, team, self._presolved, self._team = self._presolved, self._team, None, None
            if team is not None:
                team.dismiss()
            if run.checkpointing is not None:
                run.checkpointing.let_go()
        if presolved is not None:
            run.stats.presolve = presolved.removed
        run.note_claim(claim, self._path)
        if self._interior is not None and self._options.basis is not None:
            run.warnings.append(_NO_INTERIOR_START)
        elif self._interior is not None and not self._interior.fits:
            run.warnings.append(_NO_INTERIOR_MEMORY)
        return claim

    def _uses_presolve(self, start: Solution | None) -> bool:
        options, run = self._options, self._run
        if options.presolve and options.basis is not None:
            run.warnings.append("Presolve was skipped, since it would discard the given basis.")
        elif options.presolve and options.trace:
            run.warnings.append("With presolve on, the trace speaks of the reduced model.")
        by_default = options.presolve is None and not (options.trace or options.path)
        if start is None and (options.presolve or by_default):
            run.stats.presolve = Removed()
            return options.presolve or is_worth_presolving(self._whole)
        return False

    def _for_whole(self, start: Solution | None) -> Method:
        """Choose how to solve the original program. A network with many arcs may skip presolve."""
        whole, presolved = self._whole, self._presolved
        if start is not None and self._options.method != "interior_point":
            return self._simplex(whole)
        if presolved is None:
            return self.method_for(whole)
        is_rich = whole.columns >= ARCS_PER_NODE * whole.rows and self._options.presolve is None
        if is_rich and self._is_free(whole):
            return self._network_or(whole, lambda _: presolved)
        return presolved

    def _engine_for(self, program: Program) -> Engine:
        """The solver's simplex engine, or a new one if `program` is presolved or transformed."""
        run = self._run
        if program is self._whole:
            engine = self._engine()
        else:
            engine = Engine(program, self._plan, self._monitor)
            if run.tracer and self._presolved and (presolver := self._presolved.presolver):
                run.tracer.follow(engine, presolver.kept_rows(), presolver.kept_columns())
        if run.checkpointing is not None:
            run.checkpointing.follow(engine)
        return engine

    def method_for(self, program: Program) -> Method:
        """Choose the method for a program, which is the reduced one if presolve has run."""
        if self._options.method == "interior_point":
            return self._interior_point(program)
        if not self._is_free(program):
            return self._simplex(program)
        return self._network_or(program, self._by_shape)

    def _simplex(self, program: Program) -> Method:
        engine, team = self._engine_for(program), self._helpers()
        return engine if team is None else Helped(engine, team)

    def _interior_point(self, program: Program) -> Method:
        from simplexd.interior.method import InteriorPoint

        engine = self._engine_for(program)
        method = InteriorPoint(engine, self._spare_memory(), self._helpers())
        if self._options.path:
            method.keep_points(self._path)
        self._interior = self._interior or method  # a later one only finds a certificate again
        return method

    def _is_free(self, program: Program) -> bool:
        """Whether the options leave the method open, and the program is big enough to matter."""
        return program.nonzeros() >= SMALLEST_FOR_CHOICE and self._options.leaves_method_open()

    def _network_or(self, program: Program, otherwise: MethodMaker) -> Method:
        if self._has_tried_network or program.columns_longer_than(2):
            return otherwise(program)
        from simplexd.structure.methods import Network

        self._has_tried_network = True
        return Network(program, self._monitor, self._engine_for, otherwise)

    def _by_shape(self, program: Program) -> Method:
        if program.rows < TALL_RATIO * program.columns_longer_than(1):
            return self._switching(program)
        from simplexd.structure.methods import Dualised

        return Dualised(program, self._monitor, self._engine_for, self._for_dual)

    def _for_dual(self, dual: Program) -> Method:
        if self._options.presolve is False:
            return self._switching(dual)
        return Presolved(dual, self._monitor, self._switching)

    def _switching(self, program: Program) -> Method:
        engine = self._engine_for(program)
        return Switching(program, engine, self._monitor, self._spare_memory(), self._helpers())

    def _spare_memory(self) -> float:
        """Bytes free for the interior-point method. With no cap set, a solve gets half the RAM."""
        whole = self._whole
        held = (
            BYTES_PER_ROW_OR_COLUMN * (whole.rows + whole.columns)
            + BYTES_PER_ENTRY * whole.nonzeros()
        )
        return (self._run.limits.memory_cap or usable_memory() / 2) - BASE_BYTES - held

    def _helpers(self) -> Team | None:
        is_wanted = self._options.threads > 1 and self._whole.nonzeros() >= SMALLEST_FOR_HELPER
        if is_wanted and self._team is None:
            from simplexd.core.team import Team

            if (size := min(self._options.threads, usable_cores())) > 1:
                with suppress(RuntimeError):  # no thread is to be had, and the answer is the same
                    self._team = Team(size)
        return self._team
