"""Which method solves a program: the one that was asked for, or under `auto` the one that suits it.

All but the simplex and presolve are imported when first needed, so a small solve loads none.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from simplexd.core.method import Method, MethodMaker
from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.model.limits import Limits
from simplexd.model.machine import usable_cores, usable_memory
from simplexd.model.options import Options
from simplexd.model.problem import Floats
from simplexd.presolve.method import Presolved
from simplexd.simplex.engine import Engine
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


class Choice:
    """Makes the methods of one solve. `engine_for` makes the simplex engine for a program."""

    def __init__(
        self,
        whole: Program,
        options: Options,
        limits: Limits,
        monitor: Monitor,
        engine_for: Callable[[Program], Engine],
    ) -> None:
        self._whole = whole
        self._options = options
        self._limits = limits
        self._monitor = monitor
        self._engine_for = engine_for
        self._team: Team | None = None
        self._interior: InteriorPoint | None = None
        self._has_tried_network = False
        self.path: list[Floats] = []  # the interior-point method's, if the options ask for it

    def close(self) -> None:
        if self._team is not None:
            self._team.dismiss()

    def warnings(self) -> list[str]:
        """What the caller should know if the method that was asked for could not run."""
        if self._interior is not None and self._options.basis is not None:
            return ["An interior point cannot start from a basis, so the simplex method ran."]
        if self._interior is None or self._interior.fits:
            return []
        return ["The interior-point method would pass the memory cap, so the simplex method ran."]

    def for_whole(self, presolved: Presolved | None, start: Solution | None) -> Method:
        """Choose the method for the whole program. A network with many arcs may skip presolve."""
        whole = self._whole
        if start is not None and self._options.method != "interior_point":
            return self._simplex(whole)
        if presolved is None:
            return self.method_for(whole)
        is_rich = whole.columns >= ARCS_PER_NODE * whole.rows and self._options.presolve is None
        if is_rich and self._is_free(whole):
            return self._network_or(whole, lambda _: presolved)
        return presolved

    def method_for(self, program: Program) -> Method:
        """The method for a program that has been through any presolve."""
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
            method.keep_points(self.path)
        self._interior = self._interior or method  # a later one only finds a certificate again
        return method

    def _is_free(self, program: Program) -> bool:
        """Whether there is a choice to make."""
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
        """The bytes that the interior-point method may take. In process the cap is half of all."""
        whole = self._whole
        held = (
            BYTES_PER_ROW_OR_COLUMN * (whole.rows + whole.columns)
            + BYTES_PER_ENTRY * whole.nonzeros()
        )
        return (self._limits.memory_cap or usable_memory() / 2) - BASE_BYTES - held

    def _helpers(self) -> Team | None:
        is_wanted = self._options.threads > 1 and self._whole.nonzeros() >= SMALLEST_FOR_HELPER
        if is_wanted and self._team is None:
            from simplexd.core.team import Team

            if (size := min(self._options.threads, usable_cores())) > 1:
                with suppress(RuntimeError):  # no thread is to be had, and the answer is the same
                    self._team = Team(size)
        return self._team
