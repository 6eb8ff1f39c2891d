"""The dataclasses that a solve or the service returns, such as `Result` and `Job`.

Each is defined once, for both Python and JSON. The service's JSON replies, the client's parsing of
those replies and the OpenAPI schema are all derived from these classes. In Python a vector is a
NumPy array. The annotations in vectors.py say how a vector is written in JSON.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from simplexd.model.errors import ProblemDetails, SimplexdError
from simplexd.model.problem import Floats, Indices, ModelFormat, Problem
from simplexd.model.table import VECTORS, names_of, table_of
from simplexd.model.vectors import MAY_BE_ABSENT, Per, WrittenAs

Status = Literal[
    "optimal", "infeasible", "unbounded", "iteration_limit", "time_limit", "numerical_error"
]
Proof = Literal["checked", "exact", "doubtful"]
BasisState = Literal["basic", "lower", "upper", "zero"]
# queued: waits for a worker. running: an attempt holds it. done: has a result, whatever its status.
# failed: has an error. cancelled: was stopped by its owner. The last three never change.
JobState = Literal["queued", "running", "done", "failed", "cancelled"]
Side = Literal["lower", "upper", "both"]
Kind = Literal["variable", "slack", "artificial"]
ResultField = Literal[
    "status",
    "proof",
    "message",
    "warnings",
    "objective",
    "solution",
    "activities",
    "duals",
    "reduced_costs",
    "basis",
    "certificate",
    "residuals",
    "stats",
    "trace",
    "ranging",
    "conflict",
    "unique",
    "alternative",
    "exact",
    "repair",
    "sweep",
]
ALWAYS_RETURNED = ("status", "message", "warnings")

PerVariable = Annotated[Floats, Per("variables")]
PerConstraint = Annotated[Floats, Per("constraints")]
Names = Annotated[tuple[str, ...] | None, WrittenAs(None)]  # JSON has them as its vectors' keys
Range = tuple[float | None, float | None]

_STATE_OF_CODE = np.array(get_args(BasisState), object)


class Record:
    """Base of the result records, whose fields read as `record.name` or as `record["name"]`."""

    __slots__ = ()

    def __getitem__(self, name: str) -> Any:
        if not isinstance(name, str) or not hasattr(self, name):
            raise KeyError(name)
        return getattr(self, name)


class _Coded(Record):
    """A base class of `Basis` that stores each variable's and constraint's status as an integer.

    The integers are converted to strings, such as "basic" or "lower", only when first read.
    """

    __slots__ = ("_codes", "_columns")
    _codes: Indices
    _columns: int

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name not in ("variables", "constraints"):
                raise AttributeError(f"'Basis' object has no attribute {name!r}")
            part = slice(self._columns) if name == "variables" else slice(self._columns, None)
            setattr(self, name, states := _STATE_OF_CODE.take(self._codes[part]))
            return states


@dataclass(slots=True, eq=False)
class Basis(_Coded):
    """A simplex basis, which gives a status to each variable and constraint.

    The status is `basic`, `lower` (nonbasic at the lower bound), `upper` (nonbasic at the upper
    bound) or `zero` (free, and nonbasic at zero). A constraint's status describes its left-hand
    side, so a tight <= row is `upper`.

    A basis can be used to warm-start the solve of a changed model.
    """

    variables: Annotated[NDArray[np.object_], Per("variables", BasisState)]
    constraints: Annotated[NDArray[np.object_], Per("constraints", BasisState)]
    variable_names: Names = field(default=None, repr=False)
    constraint_names: Names = field(default=None, repr=False)


def coded_basis(codes: Indices, problem: Problem) -> Basis:
    """Build a Basis from integer state codes, listed for the columns and then the rows.

    The codes 0 to 3 stand for `basic`, `lower`, `upper` and `zero`.
    """
    basis = object.__new__(Basis)
    coded: _Coded = basis
    coded._codes, coded._columns = codes, len(problem.cost)
    basis.variable_names, basis.constraint_names = problem.variable_names, problem.constraint_names
    return basis


@dataclass(slots=True, eq=False)
class Certificate(Record):
    """The proof that a model is infeasible or unbounded. Its `kind` is one of three.

    `farkas`: `vector` holds multipliers y for the rows. The row bounds require y.(Ax) to be larger
    than it can be for any x within the variables' bounds.
    `ray`: `vector` is a direction for the variables. Moving along it from the result's `solution`
    stays feasible and improves the objective without limit.
    `bounds`: the variable or constraint called `name` has a lower bound above its upper.
    """

    kind: Literal["farkas", "ray", "bounds"]
    vector: Annotated[Floats, Per("certificate")] | None = None
    name: str | None = None
    of: Literal["variable", "constraint"] | None = None


@dataclass(slots=True)
class Residuals(Record):
    """A solution's errors: its primal infeasibility, dual infeasibility and duality gap.

    They are measured on the model as the caller gave it, before any scaling or presolve. `dual` and
    `gap` are given only for an optimal solution.
    """

    primal: float
    dual: float | None = None
    gap: float | None = None


@dataclass(slots=True)
class Removed(Record):
    """The numbers of rows, columns and nonzeros that presolve removed from the model."""

    rows_removed: int = 0
    columns_removed: int = 0
    nonzeros_removed: int = 0


@dataclass(slots=True)
class Stats(Record):
    """Statistics of the solve, such as its iterations and time.

    The counts do not include extra analyses that follow the solve, such as sensitivity ranging.
    """

    iterations: int
    phase1_iterations: int
    solve_seconds: float
    method: str
    """The method that did the work."""
    pivot_rule: str
    presolve: Removed | None = None
    work: int = field(default=0, metadata=MAY_BE_ABSENT)
    """About the number of matrix entries read. Unlike the time, it is the same on every run."""
    stage_seconds: dict[str, float] = field(default_factory=dict, metadata=MAY_BE_ABSENT)
    """The seconds of each stage that ran, such as `presolve`, `simplex` and `proof`."""
    rebuilds: dict[str, int] = field(default_factory=dict, metadata=MAY_BE_ABSENT)
    """How often the simplex method computed its state afresh, by reason."""
    ladder: list[str] = field(default_factory=list, metadata=MAY_BE_ABSENT)
    """The recovery steps taken after an answer failed verification. Empty for most models."""
    format: ModelFormat | None = field(default=None, metadata=MAY_BE_ABSENT)
    """How the model was read. For a stored model, how it was read when it was stored."""


@dataclass(kw_only=True)
class State(Record):
    """The simplex tableau at one point in a trace (the record of a solve's iterations).

    `basic` names the basic variables. Each has a row in `matrix` and an entry in `values`.
    `columns` names the tableau's columns, each of which has an entry in `reduced_costs`. `duals`
    has an entry for each constraint. The duals and reduced costs are for the objective of the
    simplex phase (1 or 2) that makes the next pivot.

    `ratios` holds the next pivot's ratio test. It has an entry for each tableau row in the primal
    simplex method, and for each column in the dual. A ratio is null if its row or column does not
    limit the step.
    """

    phase: int
    columns: list[str]
    basic: list[str]
    matrix: list[list[float]]
    values: list[float]
    duals: list[float]
    reduced_costs: list[float]
    ratios: list[float | None] | None = None
    objective: float | None = field(default=None, metadata=MAY_BE_ABSENT)
    """The value of the objective that this `phase` optimises."""
    point: list[float] | None = field(default=None, metadata=MAY_BE_ABSENT)
    """The value of each of the model's variables, which are the first of the `columns`."""


@dataclass(slots=True, kw_only=True)
class Start(Record):
    """The basis before the first pivot, in a trace (the record of a solve's simplex iterations).

    `basic` names the basic variables. If the solve was run with the option `tableau`, this record
    also holds the starting simplex tableau, in fields such as `matrix`, `values` and
    `reduced_costs`. The class `State` describes those fields.
    """

    phase: int
    objective: float
    basic: list[str]
    columns: list[str] | None = None
    matrix: list[list[float]] | None = None
    values: list[float] | None = None
    duals: list[float] | None = None
    reduced_costs: list[float] | None = None
    ratios: list[float | None] | None = None
    point: list[float] | None = field(default=None, metadata=MAY_BE_ABSENT)


@dataclass(slots=True)
class Step(Record):
    """One iteration of the simplex method in a trace: a pivot or a bound flip.

    In a bound flip the `entering` variable moves to its opposite bound, and `leaving` is null.
    """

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
class PathPoint(Record):
    """One iterate of the interior-point method. Early iterates may violate the constraints."""

    objective: float
    point: list[float]


@dataclass(slots=True)
class Trace(Record):
    """The record of a solve's simplex iterations, in order.

    The number of steps recorded is limited, and `truncated` is true if later ones were left out.
    """

    start: Start | None = None
    steps: list[Step] = field(default_factory=list)
    truncated: bool = False
    path: list[PathPoint] = field(default_factory=list, metadata=MAY_BE_ABSENT)
    """With the option `path`: the interior-point method's start, and each point after it."""


@dataclass(slots=True, eq=False)
class Ranging(Record):
    """Sensitivity ranges: for each cost and right-hand side, an interval [low, high].

    The basis stays optimal while that one number varies within its interval. In JSON an infinite
    end is null.
    """

    cost: Annotated[Floats, Per("variables", Range)]
    rhs: Annotated[Floats, Per("constraints", Range)]
    """The range of each row's active bound: of both for an equality, of the nearest if basic."""


@dataclass(slots=True)
class Amount(Record):
    """How far to relax one bound so that a conflicting set of constraints and bounds can all hold.

    The field `has` is the bound's present value. The field `needs` is the value that the bound must
    be moved to, if no other bound changes.
    """

    of: Literal["variable", "constraint"]
    name: str
    side: Literal["lower", "upper"]
    has: float
    needs: float


@dataclass(slots=True)
class Conflict(Record):
    """A set of constraints and bounds that cannot all hold.

    If it is `irreducible`, dropping any one member makes the rest feasible.
    """

    constraints: dict[str, Side]
    variables: dict[str, Side]
    irreducible: bool
    amounts: list[Amount] = field(default_factory=list, metadata=MAY_BE_ABSENT)
    """One for each member, unless the conflict may be reducible."""


@dataclass(slots=True, eq=False)
class Repair(Record):
    """The cheapest relaxation of bounds that makes an infeasible model feasible.

    `constraints` and `variables` give, by name, the amount by which a bound moves. A positive
    amount raises an upper bound, and a negative one lowers a lower bound. `solution` is the best
    point that the relaxed bounds allow, and `objective` is its objective value.
    """

    total: float
    """The weighted sum of the moves' sizes."""
    constraints: dict[str, float]
    variables: dict[str, float]
    objective: float | None
    """Null if it is unbounded."""
    solution: PerVariable
    changes: dict[str, Any]
    """The moves as the `changes` of a stored model."""


@dataclass(slots=True)
class SweepPoint(Record):
    t: float
    objective: float


@dataclass(slots=True)
class Stretch(Record):
    """An interval of the parameter t, in a parametric analysis, with no optimal solution.

    The model is infeasible or unbounded for t between `low` and `high`. It may still have an
    optimum at exactly `low` or `high`. If so, the analysis lists that value of t in its `points`
    field.
    """

    status: Literal["infeasible", "unbounded"]
    low: float
    high: float


@dataclass(slots=True)
class Sweep(Record):
    """The result of a parametric analysis: the optimal objective as a function of the parameter t.

    The function is linear between consecutive `points`, and the optimum at each point is verified.
    """

    points: list[SweepPoint]
    """Both ends of the range that has an optimum, and every breakpoint between them."""
    no_optimum: list[Stretch]
    """The rest of the range."""
    complete: bool
    """False if time ran out, so that the points stop short."""


@dataclass(slots=True)
class ExactCertificate(Record):
    """A proof of infeasibility or unboundedness, in exact rational numbers.

    It has the same fields as `Certificate`, but `vector` holds fractions as strings, such as "1/3".
    """

    kind: Literal["farkas", "ray", "bounds"]
    vector: Annotated[list[str], Per("certificate", str)] | None = None
    name: str | None = None
    of: Literal["variable", "constraint"] | None = None


@dataclass(slots=True)
class Exact(Record):
    """The result of solving in exact rational arithmetic, with its numbers as fractions.

    Each number in the model is taken to be the shortest decimal that rounds to its floating-point
    value, so 0.1 means exactly 1/10.
    """

    proved: bool
    """Whether the result's status holds in exact arithmetic."""
    status: Literal["optimal", "infeasible", "unbounded"] | None = None
    """The status that does hold, or null if time ran out."""
    objective: str | None = None
    solution: Annotated[list[str], Per("variables", str)] | None = None
    duals: Annotated[list[str], Per("constraints", str)] | None = None
    certificate: ExactCertificate | None = None
    pivots: int = 0
    """Exact pivots that were needed beyond the floating-point basis."""


@dataclass(slots=True, kw_only=True, eq=False)
class Result(Record):
    """The outcome of a solve.

    Vectors are in the order of the model's variables and constraints. In JSON they are arrays if
    the model was given as a matrix without names, and otherwise objects keyed by name. If the
    option `fields` lists the fields to return, any that is left out is absent from the JSON, and
    None in Python.
    """

    status: Status
    proof: Proof | None = field(default=None, metadata=MAY_BE_ABSENT)
    """How far the verdict can be trusted; null at a limit or an error.

    `checked`: it holds on the caller's model within the tolerances. `exact`: it was settled in
    rational arithmetic. `doubtful`: time ran out before either, and a warning says what is in
    doubt.
    """
    message: str
    warnings: list[str] = field(default_factory=list)
    """What was assumed, or looks suspect."""
    objective: float | None = None
    solution: PerVariable | None = None
    """At a limit, the current point if it is feasible. If unbounded, a feasible point."""
    activities: PerConstraint | None = None
    """Ax."""
    duals: PerConstraint | None = None
    """The objective's change per unit rise of each row's active bound."""
    reduced_costs: PerVariable | None = None
    """c - A'y."""
    basis: Basis | None = None
    """Send it as the option `basis` to start another solve from here."""
    certificate: Certificate | None = None
    residuals: Residuals | None = None
    stats: Stats
    trace: Trace | None = None
    ranging: Ranging | None = None
    conflict: Conflict | None = None
    unique: bool | None = None
    """With the option `alternative`: whether the optimum is the only one; null if undecided."""
    alternative: PerVariable | None = None
    """Another optimal point."""
    exact: Exact | None = None
    repair: Repair | None = None
    sweep: Sweep | None = None
    variable_names: Names = field(default=None, repr=False)
    constraint_names: Names = field(default=None, repr=False)
    returned: Names = field(default=None, repr=False)

    def by_name(self, field: str = "solution") -> dict[str, float] | None:
        """Return a vector of this result as a dict keyed by variable or constraint name.

        `field` names the vector, such as "solution" or "duals". Return None if the result does not
        have that vector.
        """
        if field not in VECTORS:
            raise ValueError(f"expected one of {', '.join(VECTORS)}, not {field!r}")
        if (vector := getattr(self, field)) is None:
            return None
        return dict(zip(names_of(self, VECTORS[field]), vector.tolist(), strict=True))

    def as_proved(self) -> Result:
        """Return a version of this result that reports only a verified status.

        A solve may reach its time or iteration limit before a status such as `optimal` is verified.
        The result's `proof` field is then "doubtful". For such a result, this returns a copy with
        the status `time_limit` or `iteration_limit`, and no certificate. The copy keeps the
        warnings and the solution, which may be infeasible. Any other result is returned unchanged.

        Use this method when the status will be shown without the `proof` field.
        """
        if self.proof != "doubtful":
            return self
        is_count = any(text.startswith("The iteration limit") for text in self.warnings)
        status: Status = "iteration_limit" if is_count else "time_limit"
        message = (
            f"The solve stopped at its {status.replace('_', ' ')}. The "
            f"{'solution' if self.status == 'optimal' else 'model'} may be {self.status}, "
            "but that was not proved."
        )
        return replace(self, status=status, message=message, certificate=None)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each variable and constraint, indexed by `kind` and `name`."""
        try:
            import pandas
        except ImportError:
            raise ImportError("to_pandas needs pandas, as in simplexd's extra `pandas`") from None
        frame = pandas.DataFrame(table_of(self.as_proved())).set_index(["kind", "name"])
        return frame.astype(dict.fromkeys(["value", "reduced_cost", "dual"], float))

    def keep_only(self, fields: Iterable[str]) -> None:
        """Discard every field of this result that `fields` does not name.

        A discarded field is set to None, and is left out of the result's JSON. `status`, `message`
        and `warnings` are always kept. So is `proof` when its value is "doubtful", which warns that
        the status could not be verified.
        """
        wanted = {*ALWAYS_RETURNED, *fields, *(["proof"] if self.proof == "doubtful" else [])}
        self.returned = tuple([name for name in _RESULT_FIELDS if name in wanted])
        for name in _RESULT_FIELDS:
            if name not in wanted:
                setattr(self, name, None)


_RESULT_FIELDS = get_args(ResultField)


@dataclass(frozen=True, slots=True)
class Progress(Record):
    """The progress of a running solve.

    `phase` is 0 during set-up, and then 1 or 2. In phase 1, `objective` measures the infeasibility.
    """

    phase: int
    iteration: int
    objective: float | None


@dataclass(slots=True, kw_only=True)
class Job(Record):
    """A solve that was submitted to the service to run in the background, and its current state.

    `result` is set once the job's `state` is `done`. `error` is set if the job failed.
    """

    id: str
    state: JobState
    """A model that is infeasible, or stopped at a limit, is `done`."""
    priority: int
    attempts: int
    """How often it has been started. After three deaths of its worker, by default, it fails."""
    created_at: datetime
    started_at: datetime | None = None
    finished_at: datetime | None = None
    progress: Progress | None = None
    result: Result | None = None
    error: Annotated[SimplexdError, WrittenAs(ProblemDetails)] | None = None
    name: str = field(default="", metadata=MAY_BE_ABSENT)
    """The first 200 characters of its model's name. A job from the first release lacks it."""

    @property
    def has_ended(self) -> bool:
        return self.state not in ("queued", "running")


@dataclass(slots=True, kw_only=True)
class StoredModel(Record):
    """A summary of a model that is stored on the service: its id, version, name and size.

    Passing this object to the Python client in place of a problem makes the service use the stored
    model.
    """

    id: str
    version: int
    """It starts at 1, and each change raises it by 1."""
    name: str
    rows: int
    columns: int
    nonzeros: int
    created_at: datetime
    changed_at: datetime
    warnings: list[str] = field(default_factory=list, metadata=MAY_BE_ABSENT)
    """What was assumed in reading it. Only the reply that stores it has these."""

    def with_changes(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """Return a reference to this stored model with some edits, to be solved as a problem.

        An example of `changes` is {"objective": {"x": 3}}, which sets the cost of x. The edits
        apply only to the request in which the reference is sent, and the stored model is not
        altered.
        """
        return {"model": self.id, "changes": changes}


@dataclass(slots=True)
class Event(Record):
    """An update on a job. `kind` says which of three sorts it is:

    - `state`: the job's state has changed, and the field `job` holds the job.
    - `progress`: the field `progress` holds a report from the running solve.
    - `result`: the field `result` holds the job's result.
    """

    kind: Literal["state", "progress", "result"]
    job: Job | None = None
    progress: Progress | None = None
    result: Result | None = None
