"""The shapes of the replies, for the OpenAPI schema. Contract tests hold real replies to them."""

from __future__ import annotations

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from simplexd.api.schema.examples import RESULT
from simplexd.model.result import (
    BasisState,
    Conflict,
    JobState,
    Progress,
    Residuals,
    Stats,
    Status,
    Trace,
)

Vector = list[float] | dict[str, float]
Fractions = list[str] | dict[str, str]
Ranges = list[tuple[float | None, float | None]] | dict[str, tuple[float | None, float | None]]
States = list[BasisState] | dict[str, BasisState]


def without_null(schema: dict[str, Any]) -> None:
    """For an optional query parameter, which may be absent but is never null."""
    schema.update(schema.pop("anyOf")[0])
    schema.pop("default", None)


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


class Ranging(Reply):
    """The [low, high] over which the basis stays optimal. A null end is infinite."""

    cost: Ranges
    rhs: Ranges
    """For a row's active bound; both, for an equality; or its nearest, if it is basic."""


class ExactVectorCertificate(Reply):
    kind: Literal["farkas", "ray"]
    vector: Fractions


class Exact(Reply):
    """Fractions as strings. Each input number counts as the shortest decimal for its double."""

    proved: bool
    """Whether the result's status holds in exact arithmetic."""
    status: Literal["optimal", "infeasible", "unbounded"] | None
    """The status that does hold, or null if time ran out."""
    objective: str | None
    solution: Fractions | None
    duals: Fractions | None
    certificate: ExactVectorCertificate | BoundsCertificate | None
    pivots: int
    """Exact pivots that were needed beyond the floating-point basis."""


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
    ranging: Ranging | None
    conflict: Conflict | None
    unique: bool | None
    """With the option `alternative`: whether the optimum is the only one; null if undecided."""
    alternative: Vector | None
    """Another optimal point."""
    exact: Exact | None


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


class BatchError(Reply):
    error: ProblemDetails


class BatchResults(Reply):
    results: list[SolveResult | BatchError]
    """In the order of the requests."""


class JobSummary(Reply):
    id: str
    state: JobState
    """A model that is infeasible, or stopped at a limit, is `done`."""
    priority: int
    attempts: int
    """How often it has been started. After three deaths of its worker it fails."""
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    progress: Progress | None
    error: ProblemDetails | None


class Job(JobSummary):
    result: SolveResult | None


class JobPage(Reply):
    jobs: list[JobSummary]
    next_cursor: str | None


class MathOptReply(Reply):
    result: dict[str, Any]
    """MathOpt's SolveResultProto."""
    messages: list[str]


class GoogleStatus(Reply):
    code: int
    message: str
    status: str


class GoogleError(Reply):
    error: GoogleStatus


class Health(Reply):
    status: Literal["ok"]
