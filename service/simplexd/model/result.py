"""What a solve returns. The fields are those of the HTTP reply, with vectors as NumPy arrays."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from simplexd.model.errors import SimplexdError
from simplexd.model.problem import Floats

Status = Literal[
    "optimal", "infeasible", "unbounded", "iteration_limit", "time_limit", "numerical_error"
]
BasisState = Literal["basic", "lower", "upper", "zero"]
# queued: waits for a worker. running: an attempt holds it. done: has a result, whatever its status.
# failed: has an error. cancelled: was stopped by its owner. The last three never change.
JobState = Literal["queued", "running", "done", "failed", "cancelled"]
Side = Literal["lower", "upper", "both"]
Kind = Literal["variable", "slack", "artificial"]


class Record:
    """Fields can be read as `record.name` or, like the JSON reply, as `record["name"]`."""

    __slots__ = ()

    def __getitem__(self, name: str) -> Any:
        if not isinstance(name, str) or not hasattr(self, name):
            raise KeyError(name)
        return getattr(self, name)


@dataclass(slots=True, eq=False)
class Basis(Record):
    """`basic`, `lower`, `upper` or `zero` for each variable and for each row's activity.

    It carries the model's names, so that it can start the solve of a changed model.
    """

    variables: NDArray[np.object_]
    constraints: NDArray[np.object_]
    variable_names: tuple[str, ...] | None = field(default=None, repr=False)
    constraint_names: tuple[str, ...] | None = field(default=None, repr=False)


@dataclass(slots=True, eq=False)
class Certificate(Record):
    """A Farkas vector over the rows, a ray over the variables, or a pair of crossed bounds."""

    kind: Literal["farkas", "ray", "bounds"]
    vector: Floats | None = None
    name: str | None = None
    of: Literal["variable", "constraint"] | None = None


@dataclass(slots=True)
class Residuals(Record):
    """Measured on the caller's model. `dual` and `gap` exist for an optimum only."""

    primal: float
    dual: float | None = None
    gap: float | None = None


@dataclass(slots=True)
class Removed(Record):
    """What presolve took out of the model."""

    rows_removed: int = 0
    columns_removed: int = 0
    nonzeros_removed: int = 0


@dataclass(slots=True)
class Stats(Record):
    iterations: int
    phase1_iterations: int
    solve_seconds: float
    method: str
    pivot_rule: str
    presolve: Removed | None = None


@dataclass(kw_only=True)
class State(Record):
    """A tableau, with the costs of the phase that takes the next step.

    `matrix` and `values` have a row per name in `basic`, `reduced_costs` an entry per name in
    `columns`, and `duals` one per constraint. `ratios` are those of the next pivot, null where
    nothing blocks: by row, or with the dual method by column.
    """

    phase: int
    columns: list[str]
    basic: list[str]
    matrix: list[list[float]]
    values: list[float]
    duals: list[float]
    reduced_costs: list[float]
    ratios: list[float | None] | None = None


@dataclass(slots=True, kw_only=True)
class Start(Record):
    """The basis before the first pivot; with `tableau`, all the fields of a step's `state`."""

    phase: int
    objective: float
    basic: list[str]
    columns: list[str] | None = None
    matrix: list[list[float]] | None = None
    values: list[float] | None = None
    duals: list[float] | None = None
    reduced_costs: list[float] | None = None
    ratios: list[float | None] | None = None


@dataclass(slots=True)
class Step(Record):
    """One pivot, or with no `leaving` one bound flip."""

    iteration: int
    phase: int
    entering: str
    entering_kind: Kind
    leaving: str | None
    leaving_kind: Kind | None
    step: float
    objective: float
    degenerate: bool
    state: State | None = None


@dataclass(slots=True)
class Trace(Record):
    start: Start | None = None
    steps: list[Step] = field(default_factory=list)
    truncated: bool = False


@dataclass(slots=True, eq=False)
class Ranging(Record):
    """A row [low, high] per cost and per right-hand side, over which the basis stays optimal."""

    cost: Floats
    rhs: Floats


@dataclass(slots=True)
class Conflict(Record):
    """Bounds that no point meets together. If `irreducible`, dropping any one cures that."""

    constraints: dict[str, Side]
    variables: dict[str, Side]
    irreducible: bool


@dataclass(slots=True)
class ExactCertificate(Record):
    kind: Literal["farkas", "ray", "bounds"]
    vector: list[str] | None = None
    name: str | None = None
    of: Literal["variable", "constraint"] | None = None


@dataclass(slots=True)
class Exact(Record):
    """Fractions as strings. `proved` says that the exact `status` is the result's own."""

    proved: bool
    status: Literal["optimal", "infeasible", "unbounded"] | None = None
    objective: str | None = None
    solution: list[str] | None = None
    duals: list[str] | None = None
    certificate: ExactCertificate | None = None
    pivots: int = 0


@dataclass(slots=True, kw_only=True, eq=False)
class Result(Record):
    """Vectors are in the order of the problem's variables and constraints."""

    status: Status
    message: str
    stats: Stats
    warnings: list[str] = field(default_factory=list)
    objective: float | None = None
    solution: Floats | None = None
    activities: Floats | None = None
    duals: Floats | None = None
    reduced_costs: Floats | None = None
    basis: Basis | None = None
    certificate: Certificate | None = None
    residuals: Residuals | None = None
    trace: Trace | None = None
    ranging: Ranging | None = None
    conflict: Conflict | None = None
    unique: bool | None = None
    alternative: Floats | None = None
    exact: Exact | None = None
    variable_names: tuple[str, ...] | None = field(default=None, repr=False)
    constraint_names: tuple[str, ...] | None = field(default=None, repr=False)


@dataclass(frozen=True, slots=True)
class Progress(Record):
    """Where a running solve is. Phase 0 is set-up; in phase 1 `objective` is the infeasibility."""

    phase: int
    iteration: int
    objective: float | None


@dataclass(slots=True, kw_only=True)
class Job(Record):
    """A job as a client sees it. `result` is set once it is done, and `error` if it failed."""

    id: str
    state: JobState
    priority: int
    attempts: int
    created_at: datetime
    started_at: datetime | None = None
    finished_at: datetime | None = None
    progress: Progress | None = None
    result: Result | None = None
    error: SimplexdError | None = None

    @property
    def has_ended(self) -> bool:
        return self.state not in ("queued", "running")


@dataclass(slots=True)
class Event(Record):
    """News of a job. For `state` its `job` is set; otherwise the field that `kind` names."""

    kind: Literal["state", "progress", "result"]
    job: Job | None = None
    progress: Progress | None = None
    result: Result | None = None
