"""How to solve: the options of a request, and of `simplexd.solve`."""

from __future__ import annotations

import difflib
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any, Literal, get_args

from simplexd.model.errors import InvalidOptionError, quote
from simplexd.model.locations import location_of

MethodName = Literal["auto", "primal", "dual"]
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
AntiCycling = Literal["auto", "perturbation", "lexicographic", "bland", "none"]

CHOICES: dict[str, tuple[str, ...]] = {
    "method": get_args(MethodName),
    "pivot_rule": get_args(PivotRule),
    "phase1": get_args(PhaseOne),
    "anti_cycling": get_args(AntiCycling),
}
_DUAL_CHOICES = {
    "pivot_rule": ("auto", "dantzig", "bland", "steepest_edge", "devex", "random"),
    "phase1": ("auto",),
    "anti_cycling": ("auto", "perturbation", "bland", "none"),
}
_ANALYSES = ("trace", "tableau", "ranging", "conflict", "alternative", "exact")
_SWITCHES = ("presolve", "scaling", "relax_integrality", *_ANALYSES)
_COUNTS = ("max_iterations", "seed")
NUMERIC_OPTIONS = (*_COUNTS, "time_limit", "feasibility_tolerance", "optimality_tolerance")
TOLERANCE_RANGE = (1e-12, 1e-2)
LARGEST_COUNT = 2**53


def suggestion(word: object, known: Iterable[str]) -> str:
    """The end of a message that offers the known word closest to `word`, if one is close."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    matches = difflib.get_close_matches(str(word)[:100].lower(), by_lower_case, n=1, cutoff=0.7)
    return f"; did you mean {by_lower_case[matches[0]]!r}?" if matches else ""


@dataclass(frozen=True, kw_only=True)
class Options:
    """Construction refuses any value, or pair of values, that the solver could not honour."""

    method: MethodName = "auto"
    """`auto` picks the faster method, or the primal if a rule, guard or trace is asked for."""
    pivot_rule: PivotRule = "auto"
    """Picks the entering variable, or with the dual method the leaving row."""
    phase1: PhaseOne = "auto"
    """How the primal method finds a feasible point."""
    anti_cycling: AntiCycling = "auto"
    """What steps in when the objective stalls."""
    presolve: bool | None = None
    """On by default, but off with `trace` or `basis`."""
    scaling: bool | None = None
    """On by default, but off with `trace`."""
    max_iterations: int | None = None
    """Counts both phases."""
    time_limit: float | None = None
    """Seconds."""
    feasibility_tolerance: float = 1e-7
    """The most that `residuals.primal` may be."""
    optimality_tolerance: float = 1e-7
    """The most that `residuals.dual` may be."""
    seed: int = 0
    """Fixes every random choice."""
    basis: Any = None
    """A result's `basis`, to start from. It is repaired if the model has changed."""
    trace: bool = False
    """Report every pivot."""
    tableau: bool = False
    """Report every pivot with its whole tableau."""
    ranging: bool = False
    """At an optimum: how far each cost and right-hand side can move with the same basis."""
    conflict: bool = False
    """If infeasible: an irreducible infeasible set of rows and bounds."""
    alternative: bool = False
    """At an optimum: whether it is unique, and another one if not."""
    exact: bool = False
    """Prove the verdict in rational arithmetic."""
    relax_integrality: bool = False
    """Read a file's integer variables as continuous, instead of refusing it."""

    @classmethod
    def from_mapping(cls, given: Mapping[str, Any]) -> Options:
        if not given:
            return DEFAULT_OPTIONS
        for name in given:
            if name not in OPTION_NAMES:
                raise _refusal(name, f"unknown option{suggestion(name, OPTION_NAMES)}")
        return cls(**given)

    def wants_analysis(self) -> bool:
        return self is not DEFAULT_OPTIONS and any(map(vars(self).get, _ANALYSES))

    def __post_init__(self) -> None:
        for name, default in _DEFAULTS.items():
            value = getattr(self, name)
            if value is not default and (complaint := self._complaint(name, value)):
                raise _refusal(name, complaint)
        if self.tableau:
            object.__setattr__(self, "trace", True)

    def _complaint(self, name: str, value: Any) -> str | None:
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if name in CHOICES:
            if not isinstance(value, str) or value not in CHOICES[name]:
                choices = ", ".join(CHOICES[name])
                return f"{quote(value)} is not one of {choices}{suggestion(value, CHOICES[name])}"
            if self.method == "dual" and value not in _DUAL_CHOICES.get(name, (value,)):
                choices = ", ".join(_DUAL_CHOICES[name])
                return f"{value!r} belongs to the primal method; the dual takes {choices}"
        elif name in _SWITCHES:
            if not isinstance(value, bool):
                return "expected true or false"
        elif name in _COUNTS:
            if not (is_number and isinstance(value, Integral) and 0 <= int(value) <= LARGEST_COUNT):
                return f"expected a whole number from 0 to {LARGEST_COUNT}"
        elif name == "time_limit":
            if not (is_number and 0 < value < math.inf):
                return "expected a positive number of seconds"
        elif name.endswith("_tolerance"):
            low, high = TOLERANCE_RANGE
            if not (is_number and low <= value <= high):
                return f"expected a number from {low:g} to {high:g}"
        return None


_DEFAULTS = {option.name: option.default for option in fields(Options)}
OPTION_NAMES = tuple(_DEFAULTS)
DEFAULT_OPTIONS = Options()


def _refusal(name: str, message: str) -> InvalidOptionError:
    return InvalidOptionError.at(location_of(["options", name]), message)
