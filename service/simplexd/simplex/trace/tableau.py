"""The simplex tableau of a small model, laid out as in a textbook.

The tableau is computed for display. The solver does not use it to compute its pivots.

A row's slack is shown as the row's upper bound minus its activity. A row with only a lower bound
has a surplus instead, which is the activity minus that bound. Slacks and surpluses are therefore
non-negative at a feasible point.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from simplexd.model.problem import Floats
from simplexd.model.result import State
from simplexd.simplex.state import readout

NOISE = 1e-12  # entries this far below the largest of their kind are round-off
# A value this close to a bound is shown as on it.
ON_BOUND = 1e-9


def _cleaned(numbers: Floats) -> Floats:
    """Return a copy of a matrix or vector, with entries that are mere round-off set to zero.

    An entry counts as round-off if it is negligible beside the largest entry of its column, or of
    the whole vector.
    """
    largest = abs(numbers).max(axis=0, initial=0.0)
    return np.where(abs(numbers) <= NOISE * largest, 0.0, numbers)


class Tableau:
    """The dense, unscaled simplex tableau of the current basis, for showing to the user.

    The attribute `state` holds the tableau as it appears in the trace (the step-by-step record of a
    solve).

    The constructor's argument `names` gives the name of every variable, with the structural
    variables first. Its argument `columns` is the number of structural variables.
    """

    def __init__(self, vertex: Any, names: list[str], columns: int, is_maximising: bool) -> None:
        matrix, cost, values, lower, upper, slacks = readout.dense_form(vertex)
        self.basic = basic = readout.basic_variables(vertex)
        self.is_dual = readout.is_dual(vertex)
        self._values, self._lower, self._upper = values, lower, upper
        self._body = _cleaned(np.linalg.solve(matrix[:, basic], matrix))
        self._body[:, basic] = np.eye(len(basic))
        duals = _cleaned(np.linalg.solve(matrix[:, basic].T, cost[basic]))
        self._reduced = cost - duals @ matrix
        self._reduced[abs(self._reduced) <= NOISE * (abs(cost) + abs(duals) @ abs(matrix))] = 0.0
        self._reduced[basic] = 0.0

        sign, origin = np.ones(len(names)), np.zeros(len(names))
        for slack, (true_lower, true_upper) in slacks.items():
            if true_lower > -np.inf:
                origin[slack] = true_lower
            elif true_upper < np.inf:
                sign[slack], origin[slack] = -1.0, true_upper
        phase = readout.phase(vertex)
        sense = -1.0 if is_maximising and phase == 2 else 1.0
        self.state = State(
            phase=phase,
            columns=names,
            basic=[names[variable] for variable in basic],
            matrix=(sign[basic, None] * self._body * sign + 0.0).tolist(),
            values=(_cleaned(sign * (values - origin))[basic] + 0.0).tolist(),
            duals=(sense * duals + 0.0).tolist(),
            reduced_costs=(sense * sign * self._reduced + 0.0).tolist(),
            objective=sense * readout.objective(vertex) + 0.0,
            point=(_cleaned(values[:columns]) + 0.0).tolist(),
        )

    def add_ratios(self, entering: int, leaving: int) -> None:
        """Store with this tableau the ratios of the ratio test for the pivot that follows it.

        In the primal simplex there is one ratio per row, computed from the column of `entering`. In
        the dual simplex there is one ratio per column, computed from the row of `leaving`.
        """
        self.state.ratios = self.dual_ratios(leaving) if self.is_dual else self.ratios(entering)

    def own_range(self, variable: int) -> float:
        return float(self._upper[variable] - self._lower[variable])

    def is_at_upper(self, variable: int) -> bool:
        return bool(self._values[variable] == self._upper[variable])

    def gain(self, variable: int) -> float:
        """Return the improvement in the objective per unit move of a nonbasic variable.

        Only directions that the variable's bounds allow count. If it can move both up and down, the
        better direction is used.
        """
        reduced, value = float(self._reduced[variable]), self._values[variable]
        rising = -reduced if value < self._upper[variable] else -np.inf
        return max(rising, reduced if value > self._lower[variable] else -np.inf)

    def violation(self, variable: int) -> float:
        """Return a variable's bound violation, or 0 if it is within its bounds.

        The result is positive above the upper bound, and negative below the lower bound.
        """
        value = self._values[variable]
        outside = float(value - np.clip(value, self._lower[variable], self._upper[variable]))
        return outside if abs(outside) >= ON_BOUND else 0.0

    def ratios(self, entering: int) -> list[float | None]:
        """Return the ratios of the primal ratio test, for the entering variable `entering`.

        The list has one entry per row of the tableau. The entry is None if that row does not limit
        the step.
        """
        rates = self._body[:, entering] * (1.0 if self._reduced[entering] > 0 else -1.0)
        values, lower, upper = (
            each[self.basic] for each in (self._values, self._lower, self._upper)
        )
        # A variable outside its bounds blocks where it comes back, and never as it moves away.
        outside = np.array([self.violation(variable) for variable in self.basic])
        rooms = np.maximum(np.where(rates > 0, upper - values, values - lower), 0.0)
        return _quotients(
            np.select([outside * rates < 0, outside * rates > 0], [abs(outside), np.inf], rooms),
            rates,
        )

    def dual_ratios(self, leaving: int) -> list[float | None]:
        """Return the ratios of the dual ratio test, when the variable `leaving` leaves the basis.

        The list has one entry per column of the tableau. The entry is None if that column cannot
        enter.
        """
        row = self._body[self.basic.index(leaving)]
        helps = row * np.sign(
            self._values[leaving]
            - np.clip(self._values[leaving], self._lower[leaving], self._upper[leaving])
        )
        can_move = np.where(helps > 0, self._values < self._upper, self._values > self._lower)
        can_move[self.basic] = False
        return _quotients(np.where(can_move, abs(self._reduced), np.inf), row)


def _quotients(rooms: Floats, rates: Floats) -> list[float | None]:
    pairs = zip(rooms.tolist(), rates.tolist(), strict=True)
    return [room / abs(rate) if rate and room < np.inf else None for room, rate in pairs]
