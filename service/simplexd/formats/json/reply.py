"""A result as the JSON of a reply."""

from __future__ import annotations

from typing import Any

import orjson

from simplexd.model.result import Basis, Certificate, Exact, ExactCertificate, Result

Names = tuple[str, ...] | None


def to_json(document: Any) -> bytes:
    """An infinity, as at the open end of a range, is written as null."""
    return orjson.dumps(document)


def result_document(result: Result) -> dict[str, Any]:
    """Vectors are keyed by name, or are arrays if the problem had no names."""
    variables, constraints = result.variable_names, result.constraint_names
    basis, ranging, exact = result.basis, result.ranging, result.exact
    return {
        "status": result.status,
        "message": result.message,
        "warnings": result.warnings,
        "objective": result.objective,
        "solution": _keyed(result.solution, variables),
        "activities": _keyed(result.activities, constraints),
        "duals": _keyed(result.duals, constraints),
        "reduced_costs": _keyed(result.reduced_costs, variables),
        "basis": basis and basis_document(basis),
        "certificate": _certificate_document(result.certificate, result),
        "residuals": result.residuals,
        "stats": result.stats,
        "trace": result.trace,
        "ranging": ranging
        and {"cost": _keyed(ranging.cost, variables), "rhs": _keyed(ranging.rhs, constraints)},
        "conflict": result.conflict,
        "unique": result.unique,
        "alternative": _keyed(result.alternative, variables),
        "exact": exact and _exact_document(exact, result),
    }


def basis_document(basis: Basis) -> dict[str, Any]:
    return {
        "variables": _keyed(basis.variables, basis.variable_names),
        "constraints": _keyed(basis.constraints, basis.constraint_names),
    }


def _keyed(vector: Any, names: Names) -> Any:
    if vector is None:
        return None
    entries = vector if isinstance(vector, list) else vector.tolist()
    return entries if names is None else dict(zip(names, entries, strict=True))


def _certificate_document(proof: Certificate | ExactCertificate | None, result: Result) -> Any:
    if proof is None:
        return None
    if proof.kind == "bounds":
        return {"kind": proof.kind, "name": proof.name, "of": proof.of}
    names = result.constraint_names if proof.kind == "farkas" else result.variable_names
    return {"kind": proof.kind, "vector": _keyed(proof.vector, names)}


def _exact_document(exact: Exact, result: Result) -> dict[str, Any]:
    return {
        "proved": exact.proved,
        "status": exact.status,
        "objective": exact.objective,
        "solution": _keyed(exact.solution, result.variable_names),
        "duals": _keyed(exact.duals, result.constraint_names),
        "certificate": _certificate_document(exact.certificate, result),
        "pivots": exact.pivots,
    }
