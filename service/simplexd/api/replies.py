"""The shapes of the replies, for the OpenAPI schema. Contract tests hold real replies to them."""

from __future__ import annotations

from typing import Literal

from pydantic import BaseModel, ConfigDict

from simplexd.api.examples import RESULT
from simplexd.model.result import BasisState, Residuals, Stats, Status, Trace

Vector = list[float] | dict[str, float]
States = list[BasisState] | dict[str, BasisState]


class Reply(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class Basis(Reply):
    """A row's entry describes its activity, so a tight <= row is `upper`."""

    variables: States
    constraints: States


class VectorCertificate(Reply):
    """`farkas`: multipliers y over the rows, whose bounds demand more than (A'y).x can reach.

    `ray`: a direction over the variables along which `solution` stays feasible and improves.
    """

    kind: Literal["farkas", "ray"]
    vector: Vector


class BoundsCertificate(Reply):
    """The lower bound of this variable or constraint exceeds its upper."""

    kind: Literal["bounds"]
    name: str
    of: Literal["variable", "constraint"]


class SolveResult(Reply):
    """Vectors are arrays for the matrix form, and otherwise objects keyed by name."""

    model_config = ConfigDict(json_schema_extra={"examples": [RESULT]})

    status: Status
    message: str
    warnings: list[str]
    """What was assumed, or looks suspect."""
    objective: float | None
    solution: Vector | None
    """At a limit, the current point if it is feasible. If unbounded, a feasible point."""
    activities: Vector | None
    """Ax."""
    duals: Vector | None
    """The objective's change per unit rise of each row's active bound."""
    reduced_costs: Vector | None
    """c - A'y."""
    basis: Basis | None
    """Send it as the option `basis` to start another solve from here."""
    certificate: VectorCertificate | BoundsCertificate | None
    residuals: Residuals | None
    stats: Stats
    trace: Trace | None


class FieldError(Reply):
    location: str
    """A field, such as `problem.c[2]`, or a line, such as `line 7`."""
    message: str


class ProblemDetails(Reply):
    """An error, as in RFC 9457."""

    type: str
    """Stable for each kind of error, such as `urn:simplexd:invalid-model`."""
    title: str
    status: int
    detail: str
    errors: list[FieldError] = []


class Health(Reply):
    status: Literal["ok"]
