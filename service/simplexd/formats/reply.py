"""A result as the JSON of a reply."""

from __future__ import annotations

from typing import Any

import orjson
from numpy.typing import NDArray

from simplexd.model.result import Result


def to_json(document: Any) -> bytes:
    return orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY)


def result_document(result: Result) -> dict[str, Any]:
    """Vectors are keyed by name, or are arrays if the problem had no names."""
    variables, constraints = result.variable_names, result.constraint_names
    basis = certificate = None
    if result.basis is not None:
        basis = {
            "variables": _keyed(result.basis.variables, variables),
            "constraints": _keyed(result.basis.constraints, constraints),
        }
    if (proof := result.certificate) is not None:
        if proof.kind == "bounds":
            certificate = {"kind": proof.kind, "name": proof.name, "of": proof.of}
        else:
            names = constraints if proof.kind == "farkas" else variables
            certificate = {"kind": proof.kind, "vector": _keyed(proof.vector, names)}
    return {
        "status": result.status,
        "message": result.message,
        "warnings": result.warnings,
        "objective": result.objective,
        "solution": _keyed(result.solution, variables),
        "activities": _keyed(result.activities, constraints),
        "duals": _keyed(result.duals, constraints),
        "reduced_costs": _keyed(result.reduced_costs, variables),
        "basis": basis,
        "certificate": certificate,
        "residuals": result.residuals,
        "stats": result.stats,
        "trace": result.trace,
    }


def _keyed(vector: NDArray[Any] | None, names: tuple[str, ...] | None) -> Any:
    if vector is None:
        return None
    return vector.tolist() if names is None else dict(zip(names, vector.tolist(), strict=True))
