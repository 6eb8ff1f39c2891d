"""Following the central path, by Mehrotra's predictor-corrector with Gondzio's correctors."""

from __future__ import annotations

from contextlib import nullcontext

import cython

from simplexd.interior.directions import Directions
from simplexd.interior.iterate import Iterate
from simplexd.interior.newton import NewtonSystem
from simplexd.interior.standard_form import StandardForm
from simplexd.interior.symbolic import Symbolic
from simplexd.native.memory import Storage
from simplexd.native.work import WorkMeter

# A step goes between these shares of the way to the boundary.
LONGEST_STEP_SHARE = 0.99999
SHORTEST_STEP_SHARE = 0.9
# Mehrotra's second-order term is that of a full step. It is weakened when the predictor's step is
# below this, where it would mislead.
SHORT_PREDICTOR = 0.1
# Steps shorter than ENOUGH_STEP get a centrality corrector. It aims at a step STEP_AIM longer, with
# all products within PRODUCT_SPREAD of the target, and repeats while it gains this share of that.
ENOUGH_STEP = 0.8
STEP_AIM = 0.25
PRODUCT_SPREAD = 10.0
WORTHWHILE_SHARE = 0.1
# One is allowed if a factorisation costs as much as a solve, and one more for each doubling.
MOST_CORRECTORS = 6
START_REGULARISATION = 1e-8  # keeps the least-squares problems sound when rows are dependent
USED_UP = 1e-9  # a step that leaves this share of a distance or a dual has used it up
TINY = 1e-300  # keeps a quotient finite


class CentralPath(Storage):
    """Holds the current `point`, and moves it by `start` and then `step`."""

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm, symbolic: Symbolic, meter: WorkMeter) -> None:
        self.form = form
        self.system = NewtonSystem(symbolic.partition, symbolic.panels, meter)
        self.point = Iterate(form)
        self.direction = Iterate(form)
        self.trial = Iterate(form)
        self.directions = Directions(form, self.system, self.point)
        self.first = form.first_bounded
        self.end = self.point.end
        self.target = self.doubles(self.end)
        self.trial_target = self.doubles(self.end)
        self.aim = 0.0  # the product that the step in hand aims at
        self.correctors = 0
        ratio = symbolic.factorise_work / max(symbolic.solve_work, 1.0)
        while ratio >= 1.0 and self.correctors < MOST_CORRECTORS:
            self.correctors += 1
            ratio *= 0.5

    def start(self) -> None:
        """Take Mehrotra's starting point: the least-squares x and z, moved inside the bounds."""
        for node in range(self.point.nodes):
            self.system.diagonal[node] = -1.0 if node < self.form.columns else START_REGULARISATION
        self.system.factorise(1.0)
        with cython.nogil:
            self._solve_least_squares()
            self._move_inside()
            for column in range(self.first, self.form.columns):
                self.point.unknown[column] = self.point.distance[column]
            self.directions.measure()

    def _solve_least_squares(self) -> int:
        """Find the shortest x with Ax = b, and the y that leaves the shortest z."""
        columns = self.form.columns
        boxed = self.directions.boxed
        dual = self.point.dual
        side = self.directions.side
        shortest = self.direction.unknown
        for node in range(self.point.nodes):
            side[node] = 0.0 if node < columns else self.form.side[node - columns]
        self.system.solve(side, shortest)
        for node in range(self.point.nodes):
            side[node] = self.form.cost[node] if node < columns else 0.0
        self.system.solve(side, self.point.unknown)  # which gives y, and -z in the place of x
        for column in range(self.first, columns):
            self.point.distance[column] = shortest[column]
            dual[column] = -self.point.unknown[column]
        for pair in range(columns, self.end):
            self.point.distance[pair] = self.form.range[pair - boxed] - shortest[pair - boxed]
            dual[pair - boxed] *= 0.5
            dual[pair] = -dual[pair - boxed]
        for column in range(self.first):
            self.point.unknown[column] = shortest[column]
        return 0

    def _move_inside(self) -> None:
        """Add one amount to all distances and another to all duals, to balance their products."""
        distance = self.point.distance
        dual = self.point.dual
        primal_shift = dual_shift = 0.0
        for pair in range(self.first, self.end):
            primal_shift = max(primal_shift, -1.5 * distance[pair])
            dual_shift = max(dual_shift, -1.5 * dual[pair])
        primal_shift += 1.0
        dual_shift += 1.0
        products = distances = duals = 0.0
        for pair in range(self.first, self.end):
            products += (distance[pair] + primal_shift) * (dual[pair] + dual_shift)
            distances += distance[pair] + primal_shift
            duals += dual[pair] + dual_shift
        for pair in range(self.first, self.end):
            distance[pair] += primal_shift + 0.5 * products / duals
            dual[pair] += dual_shift + 0.5 * products / distances

    def step(self) -> None:
        """Do one iteration. If its direction is unusable, stay, and regularise the next more."""
        self.directions.factorise()
        team = self.system.matrix.team
        with team.serving(self.directions) if team is not None else nullcontext():
            self._take_step()

    def _take_step(self) -> None:
        with cython.nogil:
            self._predict()
            self._correct()
            for _ in range(self.correctors):
                if not self._corrects_centrality():
                    break
            is_usable = self.directions.refine(self.target, self.direction)
            if is_usable or not self.directions.become_cautious():
                self._move()
                self.directions.measure()

    def _predict(self) -> int:
        """Find the direction that aims at zero products, and set the `aim` by how far it gets."""
        for pair in range(self.first, self.end):
            self.target[pair] = -self.point.distance[pair] * self.point.dual[pair]
        self.directions.find(self.target, self.direction)
        share = min(self._complementarity_after() / max(self.directions.complementarity, TINY), 1.0)
        self.aim = share * share * share * self.directions.mean_product()
        return 0

    def _correct(self) -> int:
        """Aim at equal products instead, allowing for the product of the predicted changes."""
        reach = min(self.direction.primal_step, self.direction.dual_step)
        weight = min(reach / SHORT_PREDICTOR, 1.0)
        aim = self.aim
        for pair in range(self.first, self.end):
            predicted = self.direction.distance[pair] * self.direction.dual[pair]
            self.target[pair] += aim - weight * predicted
        return self.directions.find(self.target, self.direction)

    def _complementarity_after(self) -> float:
        """The sum of the products after the direction's longest steps."""
        primal_step = self.direction.primal_step
        dual_step = self.direction.dual_step
        total = 0.0
        for pair in range(self.first, self.end):
            distance = self.point.distance[pair] + primal_step * self.direction.distance[pair]
            total += distance * (self.point.dual[pair] + dual_step * self.direction.dual[pair])
        return total

    def _corrects_centrality(self) -> bool:
        """Try to lengthen the step by evening out the products at its end. True if that pays."""
        before = self.direction.primal_step + self.direction.dual_step
        if before > 2.0 * ENOUGH_STEP:
            return False
        primal_step = min(self.direction.primal_step + STEP_AIM, 1.0)
        dual_step = min(self.direction.dual_step + STEP_AIM, 1.0)
        low = self.aim / PRODUCT_SPREAD
        high = self.aim * PRODUCT_SPREAD
        for pair in range(self.first, self.end):
            distance = self.point.distance[pair] + primal_step * self.direction.distance[pair]
            product = distance * (self.point.dual[pair] + dual_step * self.direction.dual[pair])
            change = max(min(max(product, low), high) - product, -high)
            self.trial_target[pair] = self.target[pair] + change
        self.directions.find(self.trial_target, self.trial)
        gain = self.trial.primal_step + self.trial.dual_step - before
        if not gain > 0.0:
            return False
        self.direction.copy_from(self.trial)
        target = self.target
        self.target = self.trial_target
        self.trial_target = target
        return gain > WORTHWHILE_SHARE * (primal_step + dual_step - before)

    def _move(self) -> None:
        """Step along the direction, by Mehrotra's rule: the blocking pair keeps a fair product."""
        primal_step = self.direction.primal_step
        dual_step = self.direction.dual_step
        fair = (
            (1.0 - SHORTEST_STEP_SHARE)
            * self._complementarity_after()
            / max(self.end - self.first, 1)
        )
        primal_share = dual_share = LONGEST_STEP_SHARE
        for pair in range(self.first, self.end):
            distance = self.point.distance[pair] + primal_step * self.direction.distance[pair]
            dual = self.point.dual[pair] + dual_step * self.direction.dual[pair]
            if distance < USED_UP * self.point.distance[pair]:
                primal_share = min(
                    primal_share, 1.0 - fair / max(dual * self.point.distance[pair], fair, TINY)
                )
            if dual < USED_UP * self.point.dual[pair]:
                dual_share = min(
                    dual_share, 1.0 - fair / max(distance * self.point.dual[pair], fair, TINY)
                )
        self.point.advance(
            self.direction,
            primal_step * max(primal_share, SHORTEST_STEP_SHARE),
            dual_step * max(dual_share, SHORTEST_STEP_SHARE),
        )
