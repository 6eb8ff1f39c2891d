"""Grading a solver's answer against the truth.

`right`: the true status, and the objective within 1e-6 of its own size. `tolerable`: true once each
bound is widened by 1e-7 (1 + |bound|), or off by 1e-7 at most. Otherwise the `status` or the
`objective` is plainly wrong. `none` is an answer with no verdict, or with one that is not proved.
"""

import numpy as np

import simplexd
from tests.support.truth.model import VERDICTS, solve_exactly

GRADES = ("right", "tolerable", "status", "objective", "none")


def body_of(model):
    n, pairs = len(model.c), np.c_[model.low, model.high].tolist()
    rows = {"A": model.a, "row_lower": model.low[n:], "row_upper": model.high[n:]}
    return {"c": model.c, "bounds": pairs[:n], **rows}


def by_simplexd(model, **options):
    if model.earlier is not None:
        options["basis"] = simplexd.solve(body_of(model.earlier), **options).basis
    result = simplexd.solve(body_of(model), time_limit=10, **options)
    return result.status if result.proof in ("checked", "exact") else "none", result.objective


def by_edits(model):
    """Solve a neighbour of the model, and then go back to the model a few numbers at a time."""
    n, rng = len(model.c), np.random.default_rng(len(model.low))
    kept = simplexd.Model(body_of(model))
    columns, rows = rng.integers(n, size=2), rng.integers(len(model.a), size=2)
    factors = rng.choice([0.5, 0.999999, 1.01, 3, 1e6, -1], 2)
    kept.set_costs(columns, model.c[columns] * factors)
    kept.set_row_bounds(
        rows, model.low[n + rows] - abs(factors), model.high[n + rows] + abs(factors)
    )
    kept.solve(time_limit=10)
    kept.set_costs(columns, model.c[columns])
    kept.solve(time_limit=10)
    kept.set_row_bounds(rows, model.low[n + rows], model.high[n + rows])
    result = kept.solve(time_limit=10)
    return result.status if result.proof in ("checked", "exact") else "none", result.objective


def grade(model, solve):
    truth, best = model.truth = model.truth or solve_exactly(model)
    status, value = solve(model)
    if status not in VERDICTS:
        return "none"
    if status != truth:
        wide = solve_exactly(model, widen=True)[0] if truth == "infeasible" else truth
        return "tolerable" if wide == status else "status"
    if status != "optimal" or abs(value - best) <= (
        1e-6 * abs(best) or 1e-12 * min(1, abs(model.c).max())
    ):
        return "right"
    if abs(value - best) <= 1e-7 or (value < best and value >= solve_exactly(model, widen=True)[1]):
        return "tolerable"
    return "objective"
