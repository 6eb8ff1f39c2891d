"""The options of a solve, defined once for the library, the service and the command.

pydantic validates requests against `Options`, and the OpenAPI schema and the command line's flags
are generated from it. A field's `metadata` holds its limits.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Annotated, Any, Literal

from simplexd.model.errors import InvalidOptionError
from simplexd.model.result import Basis, BasisState, ResultField
from simplexd.model.vectors import Finite, Per, SwitchOr, WrittenAs

MethodName = Literal["auto", "primal", "dual", "interior_point"]
PivotRule = Literal[
    "auto",
    "dantzig",
    "bland",
    "steepest_edge",
    "devex",
    "greatest_improvement",
    "partial",
    "multiple",
    "random",
]
PhaseOne = Literal["auto", "artificial", "single_artificial", "composite"]
BasisUpdate = Literal["auto", "forrest_tomlin", "bartels_golub"]
AntiCycling = Literal["auto", "perturbation", "lexicographic", "bland", "none"]

_DUAL_CHOICES = {
    "pivot_rule": ("auto", "dantzig", "bland", "steepest_edge", "devex", "random"),
    "phase1": ("auto",),
    "anti_cycling": ("auto", "perturbation", "bland", "none"),
}
_SIMPLEX_ONLY = ("pivot_rule", "phase1", "anti_cycling", "pivots", "tableau", "trace")
ANALYSES = ("ranging", "alternative", "conflict", "exact", "repair", "sweep")
DEFAULT_TOLERANCE = 1e-7  # as in the other open solvers, so that their answers compare
_COUNT = {"ge": 0, "le": 2**53}  # whole numbers that every JSON reader holds exactly
_TOLERANCE = {"ge": 1e-12, "le": 1e-2}
_CONFIG = {"extra": "forbid", "use_attribute_docstrings": True}


def _strict(default: Any, **limits: Any) -> Any:
    """Declare a dataclass field that pydantic checks against `limits`, with no type coercion."""
    return field(default=default, metadata=limits | {"strict": True})


@dataclass(frozen=True)
class StartingBasis:
    """A basis to start from, as given in the `basis` of an earlier result.

    A variable that it omits starts nonbasic at a bound, and a constraint that it omits starts
    basic.
    """

    __pydantic_config__ = _CONFIG

    variables: Annotated[Any, Per("variables", BasisState)] = field(default_factory=list)
    constraints: Annotated[Any, Per("constraints", BasisState)] = field(default_factory=list)


Number = Annotated[float, Finite()]
Weights = dict[str, Annotated[float, Finite(least=0)] | None]


@dataclass(frozen=True)
class RepairWeights:
    """The costs of relaxing bounds, for finding the cheapest way to make a model feasible.

    Each entry maps the name of a constraint or variable to the cost per unit of relaxing its
    bounds. A cost of null forbids relaxing those bounds.

    Constraints and variables that are not listed get default costs. A variable's bound of zero, as
    in x >= 0, is by default never relaxed. Every other bound costs 1 per unit by default.
    """

    __pydantic_config__ = _CONFIG

    constraints: Weights = field(default_factory=dict)
    variables: Weights = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class SweepRates:
    """A request for parametric analysis, in which costs or bounds vary linearly with a parameter t.

    The request gives a rate for each cost or bound that varies. For example, a cost of 5 with a
    rate of 2 becomes 5 + 2t. The fields `from` and `to` give the range of t. Rates may be given for
    costs or for bounds, but not for both.
    """

    __pydantic_config__ = _CONFIG

    objective: dict[str, Number] = field(default_factory=dict)
    constraints: dict[str, Number] = field(default_factory=dict)
    """Both bounds of the row move."""
    bounds: dict[str, tuple[Number | None, Number | None]] = field(default_factory=dict)
    """By variable, the rates of its lower and of its upper bound."""
    from_: Number = field(default=0.0, metadata={"alias": "from"})
    to: Number

    def __post_init__(self) -> None:
        if bool(self.objective) == bool(self.constraints or self.bounds):
            message = "give rates either in `objective`, or in `constraints` or `bounds`"
            raise InvalidOptionError.at("options.sweep", message)


@dataclass(frozen=True)
class Pivot:
    """A pivot that the caller asks the simplex method to make.

    `entering` and `leaving` name the two variables. Write the names as they appear in a result's
    `trace` field (the record of a solve's iterations). If `leaving` is omitted, the ratio test
    chooses the leaving variable.
    """

    __pydantic_config__ = _CONFIG

    entering: str
    leaving: str | None = None


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of a solve. No option is ever silently ignored."""

    __pydantic_config__ = _CONFIG

    method: MethodName = "auto"
    """`auto` picks the fastest method, or the primal if a simplex option or a trace is given."""
    pivot_rule: PivotRule = "auto"
    """Picks the entering variable, or with the dual method the leaving row."""
    phase1: PhaseOne = "auto"
    """How the primal method finds a feasible point."""
    anti_cycling: AntiCycling = "auto"
    """The safeguard against cycling that is used when the objective stalls."""
    basis_update: BasisUpdate = "auto"
    """How a pivot updates the factors. `auto` is the faster, or the stabler if need be."""
    presolve: bool | None = _strict(None)
    """Shrink the model first. On by default, but off with `trace` or `basis`."""
    scaling: bool | None = _strict(None)
    """Scale rows and columns. On by default, but off with `trace`."""
    max_iterations: int | None = _strict(None, **_COUNT)
    """The most pivots, bound flips and interior-point steps, in all."""
    time_limit: float | None = _strict(None, gt=0, allow_inf_nan=False)
    """The most seconds, for the solve and its analyses."""
    threads: int = _strict(1, ge=1, le=1024)
    """The most cores to use. It changes how soon the answer comes, and never the answer."""
    feasibility_tolerance: float = _strict(DEFAULT_TOLERANCE, **_TOLERANCE)
    """The most that `residuals.primal` may be."""
    optimality_tolerance: float = _strict(DEFAULT_TOLERANCE, **_TOLERANCE)
    """The most that `residuals.dual` may be."""
    seed: int = _strict(0, **_COUNT)
    """Fixes every random choice."""
    basis: Annotated[StartingBasis | Basis | None, WrittenAs(StartingBasis | None)] = None
    """A result's `basis`, to start from. It is repaired if the model has changed."""
    trace: bool = _strict(False)
    """Report every pivot."""
    tableau: bool = _strict(False)
    """Report every pivot with its whole tableau."""
    pivots: list[Pivot] | None = None
    """Steps to take first, in a traced solve. A wrong one is refused, with the reason."""
    path: bool = _strict(False)
    """With the method `interior_point`: report each point of its path, as `trace.path`."""
    ranging: bool = _strict(False)
    """At an optimum: how far each cost and right-hand side can move with the same basis."""
    conflict: bool = _strict(False)
    """If infeasible: an irreducible infeasible set of rows and bounds."""
    alternative: bool = _strict(False)
    """At an optimum: whether it is unique, and another one if not."""
    exact: bool = _strict(False)
    """Solve the model in rational arithmetic, and give the answer in fractions too."""
    repair: Annotated[bool | RepairWeights, SwitchOr(RepairWeights)] = False
    """If infeasible: the least weighted moves of bounds that make it feasible."""
    sweep: SweepRates | None = None
    """The optimum as some costs or bounds move, with every breakpoint."""
    fields: list[ResultField] | None = None
    """The result's fields to return, besides `status`, `message` and `warnings`."""
    relax_integrality: bool = _strict(False)
    """Read a file's integer variables as continuous, instead of refusing it."""

    def __post_init__(self) -> None:
        if self.tableau or self.pivots is not None:
            object.__setattr__(self, "trace", True)
        if self.presolve and (self.pivots is not None or self.path):
            message = "`pivots` and `path` are about your own model, which presolve would change"
            raise InvalidOptionError.at("options.presolve", message)
        if self.path and self.method != "interior_point":
            raise InvalidOptionError.at("options.path", "it needs the `method` 'interior_point'")
        for name, choices in _DUAL_CHOICES.items() if self.method == "dual" else ():
            if (value := getattr(self, name)) not in choices:
                message = f"{value!r} belongs to the primal method; the dual takes "
                raise InvalidOptionError.at(f"options.{name}", message + ", ".join(choices))
        for name in _SIMPLEX_ONLY if self.method == "interior_point" else ():
            if getattr(self, name) != getattr(DEFAULT_OPTIONS, name):
                message = "it belongs to the simplex methods, and `method` is 'interior_point'"
                raise InvalidOptionError.at(f"options.{name}", message)

    def is_plain(self) -> bool:
        """Whether these are the default options, or the defaults plus a starting `basis`.

        If so, the solver can save time by not checking and interpreting them.
        """
        if self is DEFAULT_OPTIONS:
            return True
        return self.basis is not None and _ALL_BUT_BASIS(self) == _DEFAULTS_BUT_BASIS

    def leaves_method_open(self) -> bool:
        """Whether the solver is free to choose the algorithm.

        It is, unless the options give a `method`, a starting `basis`, or a setting that applies
        only to the simplex method, such as `pivot_rule`.
        """
        return self.basis is None and self._names_no_method()

    def may_reoptimise(self) -> bool:
        """Whether a re-solve may skip the usual set-up, and pivot on from the last optimal basis.

        It may, unless the options ask for `exact` arithmetic, a particular `method`, or a setting
        that applies only to the simplex method, such as `pivot_rule`.
        """
        return not self.exact and self._names_no_method()

    def _names_no_method(self) -> bool:
        return self is DEFAULT_OPTIONS or _METHOD_OF(self) == _METHOD_OF(DEFAULT_OPTIONS)

    def starts_afresh(self) -> bool:
        """Whether the options rule out a warm start from the basis of the model's last solve."""
        return bool(
            self.presolve
            or self.trace
            or self.method == "interior_point"
            or self.phase1 not in ("auto", "composite")
        )

    def analyses(self) -> list[str]:
        """Return the names of the requested extra analyses, such as `ranging` or `conflict`."""
        return [] if self is DEFAULT_OPTIONS else [name for name in ANALYSES if getattr(self, name)]

    def with_basis(self, basis: Basis) -> Options:
        """Return a copy of the options with `basis` set, without validating them again."""
        options = object.__new__(Options)
        object.__setattr__(options, "__dict__", self.__dict__ | {"basis": basis})
        return options

    def warnings_on_fields(self) -> list[str]:
        """Return a warning for each requested output that would be left out of the result.

        The option `fields` lists the result fields to return. For example, there is a warning if
        the option `ranging` asks for sensitivity ranges, but `fields` does not include "ranging".
        """
        listed = {"alternative" if name == "unique" else name for name in self.fields or ()}
        return [
            f"`{name}` was asked for, but is not among the `fields`."
            for name in (*ANALYSES, "trace")
            if getattr(self, name) and name not in listed and name != "exact"
        ]

    def changed(self) -> dict[str, Any]:
        """Return the options that differ from their defaults, as a dict to send in a request."""
        defaults = vars(DEFAULT_OPTIONS)
        return {
            name: _as_given(value) for name, value in vars(self).items() if value != defaults[name]
        }


def _as_given(value: Any) -> Any:
    if isinstance(value, list):
        return [vars(each) if isinstance(each, Pivot) else each for each in value]
    if isinstance(value, StartingBasis | RepairWeights | SweepRates):
        return {name.removesuffix("_"): part for name, part in vars(value).items()}
    return value


OPTION_NAMES = tuple(option.name for option in fields(Options))
DEFAULT_OPTIONS = Options()
_METHOD_OF = attrgetter("method", *_SIMPLEX_ONLY)
_ALL_BUT_BASIS = attrgetter(*(name for name in OPTION_NAMES if name != "basis"))
_DEFAULTS_BUT_BASIS = _ALL_BUT_BASIS(DEFAULT_OPTIONS)

# What other solvers call our options, for the hint when one of these is refused.
OTHER_NAMES = {
    **dict.fromkeys(["sensitivity", "sensitivity_analysis", "ranges"], "ranging"),
    **dict.fromkeys(["iis", "compute_iis"], "conflict"),
    **dict.fromkeys(["feasrelax", "feasopt", "elastic"], "repair"),
    **dict.fromkeys(["timeout", "max_time"], "time_limit"),
    **dict.fromkeys(["maxiter", "iteration_limit"], "max_iterations"),
    **dict.fromkeys(["algorithm", "solver"], "method"),
    "warm_start": "basis",
}
