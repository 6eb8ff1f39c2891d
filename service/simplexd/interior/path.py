"""Following the central path, by Mehrotra's predictor-corrector with Gondzio's correctors."""

from __future__ import annotations

from contextlib import nullcontext

import cython

from simplexd.interior.directions import Directions
from simplexd.interior.iterate import Iterate
from simplexd.interior.newton import NewtonSystem
from simplexd.interior.standard_form import StandardForm
from simplexd.interior.symbolic import Symbolic
from simplexd.interior.vector_kernels import VectorKernels
from simplexd.native.memory import Doubles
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
# The passes.
AIM_AT_ZERO = 0
ADD_PRODUCTS = 1
AIM_AT_MEAN = 2
AIM_AT_CENTRE = 3
SHORTEN_STEPS = 4
ADVANCE = 5


class CentralPath(VectorKernels):
    """Runs the predictor-corrector iterations of the interior-point method.

    The current iterate is held in the attribute `point`. Call `start` to compute the starting
    point, and then `step` once for each iteration.
    """

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm, symbolic: Symbolic, meter: WorkMeter) -> None:
        self.system = NewtonSystem(symbolic.partition, symbolic.panels, meter)
        self.point = Iterate(form)
        self.direction = Iterate(form)
        self.trial = Iterate(form)
        self.directions = Directions(form, self.system, self.point)
        super().__init__(form, self.directions)
        self.first = form.first_bounded
        self.end = self.point.end
        self.target = self.doubles(self.end)
        self.trial_target = self.doubles(self.end)
        self.aim = 0.0  # the complementarity product that the current step aims at
        # For the current pass: the steps along `direction`, and a weight or a product.
        self.primal_step = self.dual_step = self.amount = 0.0
        self.correctors = 0
        ratio = symbolic.factorise_work / max(symbolic.solve_work, 1.0)
        while ratio >= 1.0 and self.correctors < MOST_CORRECTORS:
            self.correctors += 1
            ratio *= 0.5

    def start(self) -> None:
        """Set the iterate to Mehrotra's starting point.

        That is the least-squares estimate of the variables and the reduced costs, shifted to lie
        strictly inside their bounds.
        """
        for node in range(self.point.nodes):
            self.system.diagonal[node] = -1.0 if node < self.form.columns else START_REGULARISATION
            self.system.folded[node] = self.system.diagonal[node]
        self.system.take_diagonal()
        self.system.factorise(1.0)
        with cython.nogil:
            self._solve_least_squares()
            self._move_inside()
            for column in range(self.first, self.form.columns):
                self.point.unknown[column] = self.point.distance[column]
            self.directions.measure()
            self.directions.set_diagonal()

    def _solve_least_squares(self) -> int:
        """Compute the least-squares estimates from which the starting point is built.

        Let A, b and c be the program's matrix, right-hand side and costs. Find the least-norm x
        with Ax = b, and the y that minimises the norm of z = c - A'y. Then set the iterate: y gives
        the row duals, x gives the distances from the bounds, and z gives the duals of the bounds.
        """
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
        """Make the starting point strictly interior.

        Add one constant to every variable's distance from each finite bound, and another constant
        to every bound's dual. The constants are large enough to make all these values positive.
        They include an extra amount, so that the products of distance and dual do not differ too
        widely from one another.
        """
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
        """Do one predictor-corrector iteration.

        If the direction is too inaccurate, the regularisation is increased and the iterate does not
        move. Once the regularisation is at its maximum, the iterate moves regardless.
        """
        self.system.factorise(self.directions.caution)
        team = self.system.matrix.team
        with team.serving(self) if team is not None else nullcontext():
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
            self.directions.set_diagonal()

    def _predict(self) -> int:
        """Compute the affine-scaling (predictor) direction, and set the centring target.

        The target, `self.aim`, is the complementarity product that the corrector will aim at. The
        more the predictor would reduce complementarity, the smaller the target is.
        """
        self.in_halves(AIM_AT_ZERO)
        self.directions.find(self.target, self.direction)
        share = min(self._complementarity_after() / max(self.directions.complementarity, TINY), 1.0)
        self.aim = share * share * share * self.directions.mean_product()
        return 0

    def _correct(self) -> int:
        """Compute Mehrotra's corrector direction, with its centring and second-order terms."""
        reach = min(self.direction.primal_step, self.direction.dual_step)
        self.amount = min(reach / SHORT_PREDICTOR, 1.0)
        self.in_halves(AIM_AT_MEAN)
        return self.directions.find(self.target, self.direction)

    def _complementarity_after(self) -> float:
        """Return the total complementarity that the longest allowed steps would give.

        These are the longest primal and dual steps, up to 1, along the current search direction.
        The total is the sum, over all finite bounds, of the variable's distance from the bound
        times the bound's dual. The iterate does not move.
        """
        self.primal_step = self.direction.primal_step
        self.dual_step = self.direction.dual_step
        self.in_halves(ADD_PRODUCTS)
        return self.summed(0)

    def _corrects_centrality(self) -> bool:
        """Try one of Gondzio's centrality correctors. Return whether another is worth trying."""
        before = self.direction.primal_step + self.direction.dual_step
        if before > 2.0 * ENOUGH_STEP:
            return False
        self.primal_step = min(self.direction.primal_step + STEP_AIM, 1.0)
        self.dual_step = min(self.direction.dual_step + STEP_AIM, 1.0)
        self.in_halves(AIM_AT_CENTRE)
        self.directions.find(self.trial_target, self.trial)
        gain = self.trial.primal_step + self.trial.dual_step - before
        if not gain > 0.0:
            return False
        self.direction.take_from(self.trial)
        target = self.target
        self.target = self.trial_target
        self.trial_target = target
        return gain > WORTHWHILE_SHARE * (self.primal_step + self.dual_step - before)

    def _move(self) -> None:
        """Move the iterate along the search direction, with step lengths by Mehrotra's rule.

        The longest possible primal or dual step would make the complementarity product of some
        bound zero. Each step is shortened so that this bound's product ends at about a tenth of the
        mean over all bounds.
        """
        pairs = max(self.end - self.first, 1)
        self.amount = (1.0 - SHORTEST_STEP_SHARE) * self._complementarity_after() / pairs
        self.in_halves(SHORTEN_STEPS)
        self.primal_step *= min(max(1.0 - self.largest(0), SHORTEST_STEP_SHARE), LONGEST_STEP_SHARE)
        self.dual_step *= min(max(1.0 - self.largest(1), SHORTEST_STEP_SHARE), LONGEST_STEP_SHARE)
        self.in_halves(ADVANCE)

    def over_columns(self, tallies: int, begin: int, end: int) -> None:
        if self.stage == ADVANCE:
            _add_multiple(self.point.unknown, self.primal_step, self.direction.unknown, begin, end)

    def over_rows(self, tallies: int, begin: int, end: int) -> None:
        if self.stage == ADVANCE:
            _add_multiple(self.point.unknown, self.dual_step, self.direction.unknown, begin, end)

    def over_pairs(self, tallies: int, begin: int, end: int) -> None:
        aim = self.aim
        weight = self.amount
        if self.stage == AIM_AT_ZERO:
            for pair in range(begin, end):
                self.target[pair] = -self.point.distance[pair] * self.point.dual[pair]
        elif self.stage == AIM_AT_MEAN:
            for pair in range(begin, end):
                predicted = self.direction.distance[pair] * self.direction.dual[pair]
                self.target[pair] += aim - weight * predicted
        elif self.stage == SHORTEN_STEPS:
            self._note_blocking(tallies, begin, end)
        elif self.stage == ADVANCE:
            _add_multiple(
                self.point.distance, self.primal_step, self.direction.distance, begin, end
            )
            _add_multiple(self.point.dual, self.dual_step, self.direction.dual, begin, end)
        else:
            self._over_products(tallies, begin, end)

    def _over_products(self, tallies: int, begin: int, end: int) -> None:
        """Compute the complementarity products that a trial step along the search direction gives.

        Only the bounds numbered from `begin` up to `end` are covered. The attribute `stage` says
        what to do with their products:

        - ADD_PRODUCTS: add their sum to the array `self.tally`, at index `tallies`.
        - AIM_AT_CENTRE: set up Gondzio's centrality corrector. It is to raise each product that is
          far below the common target value `self.aim`, and to lower each that is far above.
        """
        primal_step = self.primal_step
        dual_step = self.dual_step
        low = self.aim / PRODUCT_SPREAD
        high = self.aim * PRODUCT_SPREAD
        is_aiming = self.stage == AIM_AT_CENTRE
        total = 0.0
        for pair in range(begin, end):
            distance = self.point.distance[pair] + primal_step * self.direction.distance[pair]
            product = distance * (self.point.dual[pair] + dual_step * self.direction.dual[pair])
            if is_aiming:
                change = max(min(max(product, low), high) - product, -high)
                self.trial_target[pair] = self.target[pair] + change
            else:
                total += product
        self.tally[tallies] += total

    def _note_blocking(self, tallies: int, begin: int, end: int) -> None:
        """Work out how much to shorten the primal and dual steps, so as to stay off the boundary.

        Only the bounds numbered from `begin` up to `end` are examined. Each has a complementarity
        product: the variable's distance from the bound, times the bound's dual. No product should
        reach zero. A step that would zero one is to be shortened, so that the product ends at about
        the small positive value `self.amount`.

        The results go to the array `self.tally`. Index `tallies` gets the largest fraction to cut
        from the primal step, and the next index gets that for the dual step. For example, 0.1 means
        that 90% of the step can be taken.
        """
        primal_step = self.primal_step
        dual_step = self.dual_step
        fair = self.amount
        for pair in range(begin, end):
            distance = self.point.distance[pair] + primal_step * self.direction.distance[pair]
            dual = self.point.dual[pair] + dual_step * self.direction.dual[pair]
            if distance < USED_UP * self.point.distance[pair]:
                share = fair / max(dual * self.point.distance[pair], fair, TINY)
                self.tally[tallies] = max(self.tally[tallies], share)
            if dual < USED_UP * self.point.dual[pair]:
                share = fair / max(distance * self.point.dual[pair], fair, TINY)
                self.tally[tallies + 1] = max(self.tally[tallies + 1], share)


def _add_multiple(vector: Doubles, factor: float, other: Doubles, begin: int, end: int) -> None:
    for place in range(begin, end):
        vector[place] += factor * other[place]
