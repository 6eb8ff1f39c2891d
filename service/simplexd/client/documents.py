"""From the JSON of replies to typed results. Fields that a later service may add are skipped."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import Any, TypeVar

import numpy as np

from simplexd.model import result as records
from simplexd.model.errors import Fault, SimplexdError
from simplexd.model.result import Job, Progress, Result

Names = tuple[str, ...] | None
Document = dict[str, Any]
Kind = TypeVar("Kind")

_ERRORS = {f"urn:simplexd:{kind.kind}": kind for kind in SimplexdError.__subclasses__()}


def _record(kind: type[Kind], document: Document, **converted: Any) -> Kind:
    known: Document = kind.__dataclass_fields__  # type: ignore[attr-defined]
    return kind(**{name: value for name, value in document.items() if name in known} | converted)


def _optional(kind: type[Kind], document: Document | None) -> Kind | None:
    return None if document is None else _record(kind, document)


def error_from(document: Document) -> SimplexdError:
    faults = [Fault(fault["location"], fault["message"]) for fault in document.get("errors", ())]
    kind = _ERRORS.get(document.get("type", ""), SimplexdError)
    return kind(str(document.get("detail", "The service gave no reason.")), faults)


def progress_from(document: Document) -> Progress:
    return _record(Progress, document)


def job_from(document: Document) -> Job:
    converters: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(["created_at", "started_at", "finished_at"], datetime.fromisoformat),
        "progress": progress_from,
        "result": result_from,
        "error": error_from,
    }
    present = {
        name: convert(document[name]) for name, convert in converters.items() if document.get(name)
    }
    return _record(Job, document, **present)


def result_from(document: Document, variables: Names = None, constraints: Names = None) -> Result:
    """Vectors follow the given names, or else the order of the reply's basis."""
    basis = document.get("basis") or {"variables": None, "constraints": None}
    order = _Order(
        variables or _keys(basis["variables"]), constraints or _keys(basis["constraints"])
    )
    stats, trace = document["stats"], document.get("trace")
    ranging, exact = document.get("ranging"), document.get("exact")
    return _record(
        Result,
        document,
        **{
            name: _floats(order.by_variable(document.get(name)))
            for name in ("solution", "reduced_costs", "alternative")
        },
        **{name: _floats(order.by_row(document.get(name))) for name in ("activities", "duals")},
        basis=document.get("basis") and order.basis(basis),
        certificate=order.certificate(records.Certificate, document.get("certificate"), _floats),
        residuals=_optional(records.Residuals, document.get("residuals")),
        stats=_record(
            records.Stats, stats, presolve=_optional(records.Removed, stats.get("presolve"))
        ),
        trace=trace and _trace(trace),
        ranging=ranging
        and records.Ranging(
            _ranges(order.by_variable(ranging["cost"])), _ranges(order.by_row(ranging["rhs"]))
        ),
        conflict=_optional(records.Conflict, document.get("conflict")),
        exact=exact and order.exact(exact),
        variable_names=order.variables,
        constraint_names=order.constraints,
    )


class _Order:
    def __init__(self, variables: Names, constraints: Names) -> None:
        self.variables = variables
        self.constraints = constraints

    def by_variable(self, vector: Any) -> Any:
        return _listed(vector, self.variables)

    def by_row(self, vector: Any) -> Any:
        return _listed(vector, self.constraints)

    def basis(self, basis: Document) -> records.Basis:
        variables = np.array(self.by_variable(basis["variables"]), object)
        rows = np.array(self.by_row(basis["constraints"]), object)
        return records.Basis(variables, rows, self.variables, self.constraints)

    def certificate(
        self, kind: type[Kind], proof: Document | None, convert: Callable[[Any], Any]
    ) -> Kind | None:
        if proof is None:
            return None
        in_order = self.by_row if proof["kind"] == "farkas" else self.by_variable
        return _record(kind, proof, vector=convert(in_order(proof.get("vector"))))

    def exact(self, exact: Document) -> records.Exact:
        return _record(
            records.Exact,
            exact,
            solution=self.by_variable(exact["solution"]),
            duals=self.by_row(exact["duals"]),
            certificate=self.certificate(
                records.ExactCertificate, exact["certificate"], lambda v: v
            ),
        )


def _keys(vector: Any) -> Names:
    return tuple(vector) if isinstance(vector, dict) else None


def _listed(vector: Any, names: Names) -> Any:
    return [vector[name] for name in names or vector] if isinstance(vector, dict) else vector


def _floats(vector: Any) -> Any:
    return None if vector is None else np.array(vector, np.float64)


def _ranges(pairs: Any) -> Any:
    table = _floats(pairs).reshape(-1, 2)
    return np.where(np.isnan(table), [-np.inf, np.inf], table)


def _trace(trace: Document) -> records.Trace:
    steps = [
        _record(records.Step, step, state=_optional(records.State, step.get("state")))
        for step in trace["steps"]
    ]
    return records.Trace(_optional(records.Start, trace["start"]), steps, trace["truncated"])
