"""The tableau of a small model, as a textbook prints it. It is a report: no pivot depends on it.

A row's slack is its upper bound less its activity. A row with only a lower bound has a surplus
instead, its activity less that bound, so that neither is negative at a feasible point.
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
    """Zero the entries that are round-off beside the largest of their column, or vector."""
    largest = abs(numbers).max(axis=0, initial=0.0)
    return np.where(abs(numbers) <= NOISE * largest, 0.0, numbers)


class Tableau:
    """The dense, unscaled tableau of a vertex. `state` holds it as the trace reports it."""

    def __init__(self, vertex: Any, names: list[str], is_maximising: bool) -> None:
        matrix, cost, values, lower, upper, slacks = readout.dense_form(vertex)
        self._basic = basic = readout.basic_variables(vertex)
        self._is_dual = readout.is_dual(vertex)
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
        )

    def add_ratios(self, entering: int, leaving: int) -> None:
        """Add the next pivot's ratios to `state`: by row if it is primal, by column if dual."""
        if self._is_dual:
            row = self._body[self._basic.index(leaving)]
            helps = row * np.sign(
                self._values[leaving]
                - np.clip(self._values[leaving], self._lower[leaving], self._upper[leaving])
            )
            can_move = np.where(helps > 0, self._values < self._upper, self._values > self._lower)
            can_move[self._basic] = False
            rooms, rates = np.where(can_move, abs(self._reduced), np.inf), row
        else:
            rates = self._body[:, entering] * (1.0 if self._reduced[entering] > 0 else -1.0)
            values, lower, upper = (
                each[self._basic] for each in (self._values, self._lower, self._upper)
            )
            # A variable outside its bounds blocks where it comes back, and never as it moves away.
            outside = values - np.clip(values, lower, upper)
            outside[abs(outside) < ON_BOUND] = 0.0
            rooms = np.maximum(np.where(rates > 0, upper - values, values - lower), 0.0)
            rooms = np.select(
                [outside * rates < 0, outside * rates > 0], [abs(outside), np.inf], rooms
            )
        self.state.ratios = [
            room / abs(rate) if rate and room < np.inf else None
            for room, rate in zip(rooms.tolist(), rates.tolist(), strict=True)
        ]
