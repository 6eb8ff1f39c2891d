"""The simplex method in rationals, from a basis that is optimal or nearly so.

Wrong-signed reduced costs are first shifted to zero, so that the dual method can make the basis
feasible or prove that none is. The primal method then finishes with the true costs. After a run of
degenerate pivots both methods turn to Bland's rule, so that neither can cycle.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence

from gmpy2 import mpq

from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.exact.factor import ExactFactor, subtract
from simplexd.exact.model import ZERO, ExactModel, Sparse

_MOST_UPDATES = 12  # the numbers in product-form updates grow long quickly
_PATIENCE = 50  # degenerate pivots in a row, after which Bland's rule takes over
# Doubles can leave out a long chain of tiny values. Pivots would bring it in one link at a time.
_PIVOTS_BEFORE_CRASH = 8


class CrashWanted(Exception):  # noqa: N818
    """Raised to ask for a restart of the exact simplex method from a better basis.

    It is raised after several pivots that each take a fixed variable out of the basis, or bring a
    free one in. `ExactSimplex.crash_states` builds a basis that makes all such exchanges at once.
    """


class ExactSimplex:
    """The simplex method in exact rational arithmetic.

    The method `run` solves the problem, and leaves its answer in two attributes. `values` holds the
    columns' values and then the rows' activities. `vector` holds the duals of an optimal problem,
    the Farkas vector of an infeasible one, or the ray of an unbounded one.
    """

    def __init__(self, model: ExactModel, states: Sequence[int], may_crash: bool = False) -> None:
        self._model = model
        self._until_crash = _PIVOTS_BEFORE_CRASH if may_crash else -1
        self._basic = [variable for variable, state in enumerate(states) if state == BASIC]
        self._factor = self._factorise()
        is_basic = set(self._basic)
        self.values = [
            ZERO if variable in is_basic else self._resting_value(variable, state)
            for variable, state in enumerate(states)
        ]
        missing = model.combine_columns({j: -value for j, value in enumerate(self.values) if value})
        for position, value in self._factor.ftran(missing).items():
            self.values[self._basic[position]] = value
        self.vector: Sparse = {}
        self.pivots = 0
        self._reduced: Sparse = {}
        self._degenerate_run = 0

    def states(self) -> list[int]:
        """The basis status of every variable: basic, at its lower or upper bound, or at zero."""
        model, is_basic = self._model, set(self._basic)
        return [
            BASIC
            if j in is_basic
            else {model.upper[j]: AT_UPPER, model.lower[j]: AT_LOWER}.get(value, AT_ZERO)
            for j, value in enumerate(self.values)
        ]

    def run(self, weights: Sparse | None = None) -> str:
        """Solve the problem from the current basis. Return "optimal", "infeasible" or "unbounded".

        Pass `weights` if the problem is suspected to be infeasible. They map basic variables to
        multipliers, which define a candidate Farkas vector. If that vector proves infeasibility, no
        pivot is made. Otherwise the dual simplex method looks for a feasible basis, with all costs
        taken as zero. Its first choice of leaving variable is the one whose weight is largest in
        magnitude.
        """
        suspect = None
        if weights:
            by_position = {k: -weights[j] for k, j in enumerate(self._basic) if j in weights}
            self.vector = self._factor.btran(by_position)
            if self._model.is_farkas(self.vector):
                return "infeasible"
            suspect = max(weights, key=lambda j: abs(weights[j]))
        else:
            self._price()
        is_priced = suspect is None and not any(map(self._gain, self._reduced))
        self._reduced = {j: value for j, value in self._reduced.items() if not self._gain(j)}
        if not self._make_feasible(suspect):
            return "infeasible"
        if self.pivots or not is_priced:
            self._price()
        before = self.pivots
        if not self._optimise():
            return "unbounded"
        if self.pivots > before:
            self._price()
        return "optimal"

    def _factors_of(self, variables: list[int], ranks: Sequence[int] = ()) -> ExactFactor:
        model = self._model
        return ExactFactor([model.columns[j] for j in variables], model.rows, model.tick, ranks)

    def crash_states(self) -> list[int]:
        """Choose a new starting basis, and return each variable's state in that basis.

        As many free variables as possible are made basic, and as few fixed variables as possible.
        Subject to that, the variables that are basic now are preferred.
        """
        lower, upper, states = self._model.lower, self._model.upper, self.states()
        is_free = [low is None and high is None for low, high in zip(lower, upper, strict=True)]
        is_fixed = [low is not None and low == high for low, high in zip(lower, upper, strict=True)]
        ranks = [
            0 if free else 1 + (state != BASIC) + 2 * fixed
            for free, fixed, state in zip(is_free, is_fixed, states, strict=True)
        ]
        spare = set(self._factors_of(list(range(len(ranks))), ranks).spare_positions)
        resting = [AT_LOWER if state == BASIC else state for state in states]
        return [state if j in spare else BASIC for j, state in enumerate(resting)]

    def _factorise(self) -> ExactFactor:
        """Factorise the basis. If it is singular in exact arithmetic, mend it with slacks."""
        while True:
            factor = self._factors_of(self._basic)
            if not factor.spare_rows:
                return factor
            for position, row in zip(factor.spare_positions, factor.spare_rows, strict=True):
                self._basic[position] = self._model.structurals + row

    def _resting_value(self, variable: int, state: int) -> mpq:
        bounds = (self._model.lower[variable], self._model.upper[variable], ZERO)
        preferred = (bounds[1], *bounds) if state == AT_UPPER else bounds
        if state == AT_ZERO and not self._model.violation(variable, ZERO):
            return ZERO
        return next(bound for bound in preferred if bound is not None)

    def _price(self) -> None:
        cost = self._model.cost
        basic_costs = {position: cost[j] for position, j in enumerate(self._basic) if cost[j]}
        self.vector = self._factor.btran(basic_costs)
        self._reduced = self._model.reduced_costs(cost, self.vector)

    def tableau_vectors(self, wanted: Container[int]) -> Iterator[tuple[int, Sparse]]:
        """Yield the tableau rows and columns that sensitivity ranging needs, as (index, vector).

        `wanted` holds indices of the model's columns and rows, with the rows numbered after the
        columns. For each wanted column that is basic, the vector is its tableau row. For each
        wanted row that is nonbasic, the vector says how much each basic variable falls when that
        row's activity rises by one. Other indices are skipped.
        """
        model, is_basic = self._model, set(self._basic)
        for position, variable in enumerate(self._basic):
            if variable < model.structurals and variable in wanted:
                yield variable, self._row(position)[1]
        for variable in range(model.structurals, len(self.values)):
            if variable not in is_basic and variable in wanted:
                column = self._factor.ftran(model.columns[variable])
                yield variable, {self._basic[position]: entry for position, entry in column.items()}

    def multipliers(self) -> Sparse:
        """Return the nonzero reduced costs and duals of the current basis, as a dict.

        The keys are the indices of the columns and rows, with the rows numbered after the columns.
        """
        self._price()
        return self._reduced

    def _can_move(self, variable: int, upwards: bool) -> bool:
        bound = (self._model.upper if upwards else self._model.lower)[variable]
        return bound is None or bool(self.values[variable] != bound)

    def _gain(self, variable: int) -> mpq:
        reduced = self._reduced[variable]
        return abs(reduced) if self._can_move(variable, bool(reduced < 0)) else ZERO

    def _row(self, position: int) -> tuple[Sparse, Sparse]:
        inverse_row = self._factor.btran({position: mpq(1)})
        return inverse_row, self._model.combine_rows(inverse_row)

    def _make_feasible(self, suspect: int | None) -> bool:
        while violated := {
            j: v for j in self._basic if (v := self._model.violation(j, self.values[j]))
        }:
            if self._degenerate_run >= _PATIENCE:
                leaving = min(violated)
            elif suspect is not None and suspect in violated:
                leaving = suspect
            else:
                leaving = max(violated, key=lambda j: abs(violated[j]))
            position, is_high = self._basic.index(leaving), bool(violated[leaving] > 0)
            inverse_row, row = self._row(position)
            by_size = self._degenerate_run < _PATIENCE
            ratios = [
                (abs(self._reduced.get(j, ZERO) / entry), -abs(entry) if by_size else ZERO, j)
                for j, entry in row.items()
                if j != leaving and self._can_move(j, bool(entry > 0) == is_high)
            ]
            if not ratios:
                self.vector = {i: value if is_high else -value for i, value in inverse_row.items()}
                return False
            ratio, _, entering = min(ratios)
            column = self._factor.ftran(self._model.columns[entering])
            self._move(entering, column, violated[leaving] / column[position])
            self._exchange(position, entering, column, row, is_degenerate=not ratio)
        return True

    def _optimise(self) -> bool:
        self._degenerate_run = 0
        while eligible := [variable for variable in self._reduced if self._gain(variable)]:
            by_size = self._degenerate_run < _PATIENCE
            entering = max(eligible, key=self._gain) if by_size else min(eligible)
            sign = 1 if self._reduced[entering] < 0 else -1
            column = self._factor.ftran(self._model.columns[entering])
            edge = {self._basic[position]: -sign * entry for position, entry in column.items()}
            edge[entering] = mpq(sign)
            ratios = [
                ((bound - self.values[j]) / rate, -abs(rate) if by_size else ZERO, j)
                for j, rate in edge.items()
                if (bound := (self._model.upper if rate > 0 else self._model.lower)[j]) is not None
            ]
            if not ratios:
                self.vector = edge
                return False
            step, _, leaving = min(ratios)
            self._move(entering, column, sign * step)
            if leaving == entering:
                self.pivots += 1
            else:
                position = self._basic.index(leaving)
                self._exchange(position, entering, column, self._row(position)[1], not step)
        return True

    def _move(self, entering: int, column: Sparse, change: mpq) -> None:
        self.values[entering] += change
        for position, entry in column.items():
            self._model.tick()
            self.values[self._basic[position]] -= change * entry

    def _exchange(
        self, position: int, entering: int, column: Sparse, row: Sparse, is_degenerate: bool
    ) -> None:
        if entering in self._reduced:
            subtract(self._reduced, self._reduced[entering] / row[entering], row)
        lower, upper, leaving = self._model.lower, self._model.upper, self._basic[position]
        is_fixed = lower[leaving] is not None and lower[leaving] == upper[leaving]
        if is_fixed or (lower[entering] is None and upper[entering] is None):
            self._until_crash -= 1
            if self._until_crash == 0:
                raise CrashWanted
        self._basic[position] = entering
        self._factor.update(position, column)
        if len(self._factor.updates) > _MOST_UPDATES:
            self._factor = self._factorise()
        self.pivots += 1
        self._degenerate_run = self._degenerate_run + 1 if is_degenerate else 0
