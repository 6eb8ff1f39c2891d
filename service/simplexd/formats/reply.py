"""A result as the JSON of a reply, and back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import orjson

from simplexd.model import result as records
from simplexd.model.result import Certificate, Exact, ExactCertificate, Result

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
        "basis": basis
        and {
            "variables": _keyed(basis.variables, variables),
            "constraints": _keyed(basis.constraints, constraints),
        },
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


def result_from_document(
    document: dict[str, Any], variables: Names = None, constraints: Names = None
) -> Result:
    """Vectors follow the given names, or else the order of the reply's basis."""
    basis = document.get("basis") or {}
    variables = variables or _names_in(basis.get("variables"))
    constraints = constraints or _names_in(basis.get("constraints"))

    def floats(vector: Any, names: Names) -> Any:
        return None if vector is None else np.array(_listed(vector, names), np.float64)

    def ranges(pairs: Any, names: Names) -> Any:
        table = floats(pairs, names).reshape(-1, 2)
        return np.where(np.isnan(table), [-np.inf, np.inf], table)

    def certificate(kind: type[Any], proof: Any, convert: Any) -> Any:
        if proof is None:
            return None
        vector = convert(
            proof.get("vector"), constraints if proof["kind"] == "farkas" else variables
        )
        return kind(proof["kind"], vector, proof.get("name"), proof.get("of"))

    stats, ranging, exact = document["stats"], document.get("ranging"), document.get("exact")
    result = Result(
        **{
            name: document.get(name)
            for name in ("status", "message", "warnings", "objective", "unique")
        },  # type: ignore[arg-type]
        **{name: floats(document.get(name), variables) for name in _BY_VARIABLE},
        **{name: floats(document.get(name), constraints) for name in ("activities", "duals")},
        certificate=certificate(Certificate, document.get("certificate"), floats),
        residuals=record(records.Residuals, document.get("residuals")),
        stats=record(records.Stats, stats, presolve=record(records.Removed, stats.get("presolve"))),
        trace=_trace_from(document.get("trace")),
        conflict=record(records.Conflict, document.get("conflict")),
        variable_names=variables,
        constraint_names=constraints,
    )
    if basis:
        states = (
            _listed(basis["variables"], variables),
            _listed(basis["constraints"], constraints),
        )
        result.basis = records.Basis(
            np.array(states[0], object), np.array(states[1], object), variables, constraints
        )
    if ranging:
        result.ranging = records.Ranging(
            ranges(ranging["cost"], variables), ranges(ranging["rhs"], constraints)
        )
    if exact:
        result.exact = record(
            Exact,
            exact,
            solution=_listed(exact["solution"], variables),
            duals=_listed(exact["duals"], constraints),
            certificate=certificate(ExactCertificate, exact["certificate"], _listed),
        )
    return result


_BY_VARIABLE = ("solution", "reduced_costs", "alternative")


def record(kind: type[Any], document: dict[str, Any] | None, **converted: Any) -> Any:
    """Fields that a later service may add are left out."""
    if document is None:
        return None
    known = {name: document[name] for name in kind.__dataclass_fields__ if name in document}
    return kind(**known | converted)


def _names_in(vector: Any) -> Names:
    return tuple(vector) if isinstance(vector, dict) else None


def _listed(vector: Any, names: Sequence[str] | None) -> Any:
    return [vector[name] for name in names or vector] if isinstance(vector, dict) else vector


def _trace_from(trace: dict[str, Any] | None) -> records.Trace | None:
    if trace is None:
        return None
    steps = [
        record(records.Step, step, state=record(records.State, step.get("state")))
        for step in trace["steps"]
    ]
    return records.Trace(record(records.Start, trace["start"]), steps, trace["truncated"])
