"""The interior-point method's driver: its iterations, crossover, and a final simplex clean-up."""

from __future__ import annotations

import threading
from concurrent.futures import Future
from contextlib import nullcontext
from math import inf

import cython
import numpy as np

from simplexd.core.monitor import OutOfTimeError
from simplexd.core.solution import Solution
from simplexd.core.team import Team
from simplexd.interior.blas_library import blas_routines, single_threaded_blas
from simplexd.interior.convergence import Convergence
from simplexd.interior.crossover.face import FacePoint
from simplexd.interior.crossover.guess import BasisGuess
from simplexd.interior.crossover.pushes import Pushes
from simplexd.interior.forwarding_meter import ForwardingMeter
from simplexd.interior.path import CentralPath
from simplexd.interior.standard_form import StandardForm
from simplexd.interior.symbolic import Symbolic, analyse
from simplexd.linalg.blas import bind_blas
from simplexd.model.problem import Floats
from simplexd.native.helper_task import HelperTask
from simplexd.simplex.engine import Engine

WAIT_SECONDS = 0.005  # between check-ins, while waiting for the other thread


class InteriorPoint:
    """Solves a linear program by the interior-point method with crossover.

    Crossover gives a basis, from which the simplex method finishes the solve. The interior-point
    iterations may reach no optimum, or the Cholesky factor may not fit in memory. The simplex
    method then solves the program from the basis that it already had. So certificates of
    infeasibility or unboundedness always come from the simplex method.

    This class implements the solving methods' common interface, `core.method.Method`.
    """

    @cython.annotation_typing(True)
    def __init__(self, engine: Engine, memory: float, team: Team | None) -> None:
        """Set up the interior-point method for the program that the simplex solver `engine` holds.

        The method may use up to `memory` bytes. `team` is a pool of helper threads, or None.
        """
        self.engine = engine
        self.monitor = engine.monitor
        self.memory = memory
        self.team = team
        self.helper_task: HelperTask = engine.helper_task()
        self.meter = ForwardingMeter(engine.monitor)
        self.form: StandardForm | None = None
        self.symbolic: Symbolic | None = None
        self.path: CentralPath | None = None
        self.convergence: Convergence | None = None
        self.ordering_work = 0.0
        self.steps = 0
        self.is_over = False
        self.fits = True
        self.is_ordered: threading.Event = threading.Event()
        self.must_pause: threading.Event = threading.Event()
        self.has_paused: threading.Event = threading.Event()
        self.points: list[Floats] | None = None
        self.ahead: Future[object] | None = None

    def keep_points(self, points: list[Floats]) -> None:
        """Start recording: at each new iterate, append the variables' values to `points`."""
        self.points = points

    def run_ahead(self) -> None:
        """Start the interior-point method in the background, while the simplex method is running.

        This gives a head start if the solve later switches to the interior-point method. The caller
        must later call `close`, which stops the background thread.
        """
        assert self.team is not None
        self.meter.is_attached = False
        self.helper_task.set_open(True)
        self.ahead = self.team.start(self.go_ahead)

    def go_ahead(self) -> None:
        """Run the background thread's main loop, until the main thread asks for a pause.

        The thread first computes the ordering for the Cholesky factorisation. After that it either
        takes interior-point steps or does FTRANs for the simplex method. The main thread chooses
        between the two by calling `note_forecast`.
        """
        # Apart from those FTRANs (`helper_task`), this thread touches no part of the simplex
        # engine. It never uses the solve's monitor.
        try:
            self._order()
            while not self.must_pause.is_set():
                self.helper_task.serve()
                if self.helper_task.is_open() or self.must_pause.is_set():
                    continue
                if self.is_over:
                    self.must_pause.wait(WAIT_SECONDS)
                    continue
                with single_threaded_blas():
                    self._advance()
        finally:
            self.is_ordered.set()
            self.has_paused.set()

    def note_forecast(self, expected: float) -> None:
        """Choose the background thread's job while the main thread runs the simplex method.

        `expected` is a break-even amount of work. If one interior-point iteration costs less than
        this, the interior-point method is likely to be faster than the simplex method.

        The background thread is told to run interior-point iterations if their estimated cost is
        known and below `expected`, and they have not yet ended. Otherwise it is told to do FTRANs
        for the simplex method.
        """
        is_likely = self.symbolic is not None and self.symbolic.iteration_work < expected
        self.helper_task.set_open(self.is_over or not is_likely)

    def _pause(self) -> None:
        self.must_pause.set()
        self.helper_task.set_open(False)

    def close(self) -> None:
        """Stop any background thread, wait for it, and free the Cholesky factor and iterates."""
        self._pause()
        self.meter.cancel()
        if self.ahead is not None:
            self.has_paused.wait()
        self.ahead = None
        if self.meter.is_attached or self.has_paused.is_set():
            self.is_over = True
            self.form = self.symbolic = self.path = self.convergence = None

    def iteration_work(self) -> float:
        """Estimate the work of one interior-point iteration.

        Return infinity if the Cholesky factor would not fit in memory. The estimate needs the
        fill-reducing ordering. If that is not ready, compute it, or wait for the background thread
        to do so.
        """
        self.monitor.begin("ordering")
        if self.ahead is not None:
            self._wait(self.is_ordered)
        elif not self.is_ordered.is_set():
            self._order()
        self.meter.pass_on(self.ordering_work)
        return inf if self.symbolic is None else self.symbolic.iteration_work

    def solve(self, start: Solution | None) -> Solution:
        """Run the interior-point method and crossover, and finish with the simplex method.

        Only the simplex method runs if `start`, an earlier solution, supplies a starting basis. The
        same is true when an interrupted solve is being resumed from its saved state.
        """
        awaited = self.engine.awaited
        if start is not None or (awaited is not None and not awaited.is_clean_up):
            return self.engine.solve(start)
        is_stopped = is_at_basis = False
        try:
            is_at_basis = awaited is not None or self._find_basis()
        except OutOfTimeError:
            is_stopped = True
        finally:
            self.close()
        if not (is_at_basis or is_stopped or self.monitor.is_spent()):
            return self.engine.solve(None)
        with self.team.serving(self.helper_task) if self.team is not None else nullcontext():
            solution = self.engine.clean_up()
        solution.method = "interior_point"
        solution.pivot_rule = "none"
        return solution

    def _wait(self, event: threading.Event) -> None:
        while not event.wait(WAIT_SECONDS):
            self.monitor.check_in()

    def _order(self) -> None:
        try:
            self.form = StandardForm(self.engine.vertex.scaled)
            self.symbolic = analyse(self.form, self.memory, self.meter)
        except MemoryError:
            self.symbolic = None
        self.fits = self.symbolic is not None
        self.is_over = not self.fits
        self.ordering_work = self.meter.work
        self.is_ordered.set()

    def _advance(self) -> None:
        """Compute the starting point on the first call, and do one iteration on later calls."""
        assert self.form is not None and self.symbolic is not None
        try:
            if self.path is None or self.convergence is None:
                bind_blas(blas_routines())
                self.path = CentralPath(self.form, self.symbolic, self.meter)
                self.convergence = Convergence(self.path.directions)
                self.path.start()
            else:
                if self.meter.is_attached and self.team is not None:
                    self.path.system.matrix.share_with(self.team)
                self.path.step()
                self.steps += 1
            self.is_over = self.convergence.is_over()
            if self.points is not None:
                self.points.append(self._present_point())
        except MemoryError:
            self.convergence = None
            self.fits = False
            self.is_over = True

    def _present_point(self) -> Floats:
        """Return the unscaled values of the program's columns at the current iterate."""
        assert self.form is not None and self.path is not None
        scaled = self.form.scaled
        values = np.array([scaled.lower[column] for column in range(scaled.structurals)])
        for column in range(self.form.columns):
            if self.form.variable[column] < scaled.structurals:
                moved = self.form.sign[column] * self.path.point.unknown[column]
                values[self.form.variable[column]] = self.form.shift[column] + moved
        values *= np.array([scaled.scale[column] for column in range(scaled.structurals)])
        return values

    def _find_basis(self) -> bool:
        """Run the interior-point method and crossover, to give the simplex a nearly optimal basis.

        Return True on success, or False if the iterations reach no point that crossover can use.
        """
        if self.iteration_work() == inf:
            return False
        self.monitor.begin("interior_point")
        self._follow_path()
        if self.convergence is None or not self.convergence.is_usable() or self.monitor.is_spent():
            return False
        assert self.form is not None
        face = FacePoint(self.form, self.convergence.best)
        self.close()
        self.monitor.begin("crossover")
        self.engine.reset()
        BasisGuess(self.engine.vertex, face).install()
        Pushes(self.engine.vertex, face).run()
        return True

    def _follow_path(self) -> None:
        """Run the interior-point iterations until they end or the solve reaches one of its limits.

        If a background thread has begun the iterations, pause that thread and continue from its
        last iterate.
        """
        if self.ahead is not None:
            self._pause()
            self._wait(self.has_paused)
            self.ahead.result()
            self.meter.is_attached = True
        counted = 0
        with single_threaded_blas():
            while True:
                for _ in range(self.steps - counted):
                    self.monitor.count_iteration(2)
                counted = self.steps
                if self.is_over or self.monitor.is_spent():
                    break
                self._advance()
                self._report()
        self.meter.pass_on(self.meter.work)

    def _report(self) -> None:
        if self.path is not None and not self.is_over:
            objective = self.path.directions.objective / self.engine.vertex.scaled.cost_scale
            self.monitor.note_progress(2, objective + self.engine.vertex.scaled.program.offset)
        self.monitor.check_in()
