"""A dense model, and its true answer by a rational simplex that shares no code with the product."""

from dataclasses import dataclass
from math import inf

import numpy as np
from gmpy2 import mpq

VERDICTS = ("optimal", "infeasible", "unbounded")
rational = np.frompyfunc(lambda v: mpq(str(v)) if abs(v) < inf else v, 1, 1)


@dataclass
class Model:
    """Minimise c.x; `low` and `high` bound x and then Ax. `truth` is set if it was planted."""

    c: np.ndarray
    a: np.ndarray
    low: np.ndarray
    high: np.ndarray
    truth: tuple | None = None  # a status, and the objective if it is optimal
    earlier: "Model | None" = None  # whose final basis the solve is to start from


def solve_exactly(model, widen=False):
    """A bounded primal simplex in rationals, which turns to Bland's rule when it stalls."""
    (m, n), table = model.a.shape, rational(model.a)
    cost, low, high = map(rational, (np.r_[model.c, np.zeros(m)], model.low, model.high))
    if widen:
        low, high = low - (1 + abs(low)) / 10**7, high + (1 + abs(high)) / 10**7
    start = np.array(
        [min(max(mpq(0), lo), hi) for lo, hi in zip(low[:n], high[:n], strict=True)], object
    )
    z, outside, basic, stalls = (
        np.r_[start, table @ start],
        list(range(n)),
        list(range(n, n + m)),
        0,
    )
    while True:
        wrong = np.array([int(z[i] > high[i]) - int(z[i] < low[i]) for i in basic], object)
        slope = wrong @ table if wrong.any() else cost[outside] + cost[basic] @ table
        gains = [
            (-abs(d) if stalls < 20 else 0, j, k)
            for k, (j, d) in enumerate(zip(outside, slope, strict=True))
            if (d < 0 and z[j] < high[j]) or (d > 0 and z[j] > low[j])
        ]
        if not gains:
            return ("infeasible", None) if wrong.any() else ("optimal", cost @ z)
        _, entering, k = min(gains)
        edge, moving = np.r_[table[:, k], 1] * (1 if slope[k] < 0 else -1), [*basic, entering]
        stops = [
            ((bound - z[i]) / rate, i, r)
            for r, (i, rate) in enumerate(zip(moving, edge, strict=True))
            for bound in (low[i], high[i])
            if rate
            and abs(bound) < inf
            and ((bound - z[i]) * rate > 0 or bound == z[i] == (high if rate > 0 else low)[i])
        ]
        if not stops:
            return "unbounded", None
        step, leaving, r = min(stops)
        z[moving], stalls = z[moving] + step * edge, 0 if step else stalls + 1
        if leaving != entering:
            row, column = -table[r] / table[r, k], table[:, k].copy()
            row[k], table[:, k] = 1 / column[r], mpq(0)
            table[column != 0] += np.outer(column[column != 0], row)
            table[r], basic[r], outside[k] = row, entering, leaving
