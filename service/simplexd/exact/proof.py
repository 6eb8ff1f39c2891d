"""Solving a linear program and verifying the answer, both in exact rational arithmetic.

This is used when the caller sets the option `exact`, or when floating-point arithmetic cannot
produce a proved answer.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from gmpy2 import mpq

from simplexd.core.monitor import Monitor
from simplexd.core.solution import Solution
from simplexd.exact.model import ZERO, ExactModel, Sparse, rounded
from simplexd.exact.simplex import CrashWanted, ExactSimplex
from simplexd.model.problem import Floats, Problem
from simplexd.model.result import Exact, ExactCertificate
from simplexd.proof.verdict import Verdict


def settle_exactly(
    problem: Problem,
    start: Solution,
    weights: dict[int, float],
    monitor: Monitor,
    with_fractions: bool,
) -> Verdict:
    """Solve a problem by the simplex method in rational arithmetic, and verify the answer exactly.

    Pivoting begins at the basis of `start`. If the problem is suspected to be infeasible, `weights`
    maps basic variables to multipliers that define a candidate Farkas vector. Otherwise it is
    empty.

    The returned Verdict holds the solution rounded to doubles. If `with_fractions` is true, it also
    holds the exact fractions.
    """
    model = ExactModel(problem, monitor.check_in)
    simplex = ExactSimplex(model, start.states().tolist(), may_crash=True)
    try:
        status = simplex.run({variable: mpq(weight) for variable, weight in weights.items()})
    except CrashWanted:
        pivots, simplex = simplex.pivots, ExactSimplex(model, simplex.crash_states())
        status = simplex.run()
        simplex.pivots += pivots
    point, vector = simplex.values, simplex.vector
    if not _is_proof(model, status, point, vector):
        raise ArithmeticError(f"exact pivots ended {status} with no proof of it")
    objective = sum((cost * value for cost, value in zip(model.cost, point, strict=True)), ZERO)
    objective += model.sign * model.offset
    if status != "optimal":  # a certificate is scaled to a largest entry of 1
        size = model.rows if status == "infeasible" else model.structurals
        largest = max(abs(entry) for index, entry in vector.items() if index < size)
        vector = {index: entry / largest for index, entry in vector.items()}

    solution = start.copy_basis(status)
    states = np.array(simplex.states(), np.int32)
    solution.set_states(states[: model.structurals], states[model.structurals :])
    numbers = _numbers(model, status, point, vector)
    value = rounded(objective) if status == "optimal" else 0.0
    verdict = Verdict(solution, "exact", value, amplification=np.inf)
    if status == "infeasible":
        verdict.contradiction = rounded(model.contradiction(vector))
    if all(np.isfinite(each).all() for each in (*numbers, value)):
        solution.set_numbers(*numbers)
    else:
        solution.status, verdict.proof = "numerical_error", None
    if with_fractions:
        verdict.exact = _fractions(model, status, point, vector, objective)
        verdict.exact.pivots, verdict.exact.proved = simplex.pivots, verdict.proof is not None
    return verdict


def _is_proof(model: ExactModel, status: str, point: Sequence[mpq], vector: Sparse) -> bool:
    """Whether `point` and `vector` prove `status`, judged from the model's data without a basis.

    `vector` holds the duals if the status is "optimal", a Farkas vector if it is "infeasible", and
    a ray if it is "unbounded".
    """
    if status == "infeasible":
        return model.is_farkas(vector)
    if status == "unbounded":
        return model.is_feasible(point) and model.is_ray(vector)
    return model.is_optimal(point, vector)


def _numbers(
    model: ExactModel, status: str, point: Sequence[mpq], vector: Sparse
) -> tuple[Floats, Floats, Floats]:
    """Round an exact answer to three arrays of doubles: the values, the multipliers and the ray.

    The values are `point`, or zeros if `status` is "infeasible". The other two arrays depend on
    `vector`, and are zero where they do not apply.

    If the status is "optimal", `vector` holds the duals, and the multipliers are the reduced costs
    followed by those duals. If it is "infeasible", `vector` is a Farkas vector, which fills the
    rows' part of the multipliers. If it is "unbounded", `vector` is the ray.
    """
    size = model.structurals + model.rows
    multipliers: Sparse = {}
    if status == "optimal":
        multipliers = model.reduced_costs(model.cost, vector)
    elif status == "infeasible":
        multipliers = {model.structurals + row: weight for row, weight in vector.items()}
    parts = (
        [ZERO] * size if status == "infeasible" else point,
        _dense(multipliers, size),
        _dense(vector if status == "unbounded" else {}, model.structurals),
    )
    values, signed, ray = (np.array(list(map(rounded, part)), np.float64) for part in parts)
    return values, signed, ray


def _fractions(
    model: ExactModel, status: str, point: Sequence[mpq], vector: Sparse, objective: mpq
) -> Exact:
    exact = Exact(True, status)  # type: ignore[arg-type]
    if status == "infeasible":
        exact.certificate = ExactCertificate("farkas", _texts(model, _dense(vector, model.rows)))
        return exact
    exact.solution = _texts(model, point[: model.structurals])
    if status == "unbounded":
        exact.certificate = ExactCertificate(
            "ray", _texts(model, _dense(vector, model.structurals))
        )
    else:
        exact.objective = str(model.sign * objective)
        exact.duals = _texts(model, (model.sign * dual for dual in _dense(vector, model.rows)))
    return exact


def _dense(vector: Sparse, size: int) -> list[mpq]:
    return [vector.get(index, ZERO) for index in range(size)]


def _texts(model: ExactModel, numbers: Iterable[mpq]) -> list[str]:
    texts = []
    for number in numbers:
        model.tick()
        texts.append(str(number))
    return texts
