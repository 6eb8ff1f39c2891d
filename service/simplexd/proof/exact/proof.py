"""The option `exact`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from simplexd.core.monitor import OutOfTimeError
from simplexd.core.products import bounds_of, combine_rows, states_of, variant_of
from simplexd.model.result import Basis, Exact, ExactCertificate, Result
from simplexd.proof.exact.model import ZERO, ExactModel, Sparse
from simplexd.proof.exact.simplex import ExactSimplex
from simplexd.proof.prover import Prover

_POLISH = 1e-10


def prove_exactly(prover: Prover, result: Result) -> Exact:
    """Settle the prover's problem in rationals. A verdict that is not confirmed gets a warning."""
    proof = result.certificate
    if proof is not None and proof.kind == "bounds":  # decimals are ordered as their doubles are
        return Exact(
            True, "infeasible", certificate=ExactCertificate("bounds", None, proof.name, proof.of)
        )
    try:
        model = ExactModel(prover.problem, prover.monitor.check_in)
        basis, suspect = _best_start(prover, result)
        simplex = ExactSimplex(model, states_of(basis).tolist())
        exact = _checked(model, simplex, simplex.run(suspect))
    except OutOfTimeError:
        result.warnings.append("Time ran out before the exact proof was found.")
        return Exact(False)
    exact.proved = exact.status == result.status
    if not exact.proved:
        result.warnings.append(
            f"The verdict holds only within the tolerances: in exact arithmetic the model is "
            f"{'solvable' if exact.status == 'optimal' else exact.status}, as `exact` shows."
        )
    return exact


def _best_start(prover: Prover, result: Result) -> tuple[Basis, int | None]:
    """A floating-point pivot is thousands of times cheaper than an exact one, so those go first."""
    assert result.basis is not None
    problem = prover.problem
    if result.status != "infeasible":
        prover.plan = replace(
            prover.plan, feasibility_tolerance=_POLISH, optimality_tolerance=_POLISH
        )
        polished = prover.solve()
        is_better = polished.status == result.status and polished.basis is not None
        return polished.basis if is_better and polished.basis else result.basis, None
    prover.load(variant_of(problem, *bounds_of(problem), np.zeros(problem.columns)))
    prover.plan = replace(prover.plan, method="dual")
    by_one_row = prover.solve()
    found = by_one_row if by_one_row.status == "infeasible" else result
    assert found.basis and found.certificate and found.certificate.vector is not None
    farkas = found.certificate.vector
    weights = abs(np.concatenate([combine_rows(problem, farkas)[0], farkas]))
    return found.basis, int((weights * (states_of(found.basis) == "basic")).argmax())


def _checked(model: ExactModel, simplex: ExactSimplex, status: str) -> Exact:
    """The proof is checked against the model's numbers alone, whatever the pivots did."""
    point, vector = simplex.values, simplex.vector
    exact = Exact(False, pivots=simplex.pivots)
    if status == "infeasible" and model.is_farkas(vector):
        exact.status = "infeasible"
        exact.certificate = ExactCertificate("farkas", _texts(model, _dense(vector, model.rows)))
    elif status == "unbounded" and model.is_feasible(point) and model.is_ray(vector):
        exact.status = "unbounded"
        exact.solution = _texts(model, point[: model.structurals])
        exact.certificate = ExactCertificate(
            "ray", _texts(model, _dense(vector, model.structurals))
        )
    elif status == "optimal" and model.is_optimal(point, vector):
        exact.status = "optimal"
        total = sum((cost * value for cost, value in zip(model.cost, point, strict=True)), ZERO)
        exact.objective = str(model.sign * total + model.offset)
        exact.solution = _texts(model, point[: model.structurals])
        exact.duals = _texts(model, (model.sign * dual for dual in _dense(vector, model.rows)))
    else:
        raise ArithmeticError(f"exact pivots ended {status} with no proof of it")
    return exact


def _dense(vector: Sparse, size: int) -> list[mpq]:
    return [vector.get(index, ZERO) for index in range(size)]


def _texts(model: ExactModel, numbers: Iterable[mpq]) -> list[str]:
    texts = []
    for number in numbers:
        model.tick()
        texts.append(str(number))
    return texts
