"""Checking pivots that the user has chosen against the tableau, and explaining any wrong one."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import inf, isclose

from simplexd.model.errors import InvalidOptionError, quote
from simplexd.model.options import Pivot
from simplexd.model.result import Step
from simplexd.model.suggestions import suggestion
from simplexd.simplex.trace.tableau import Tableau

FREE_CHOICE = -1
_MOST_TRIES = 8  # the engine asks again after a rebuild, or when it has set a pivot aside


class ChosenPivots:
    """Makes the simplex engine follow a list of pivots that the user has chosen.

    Each pivot is first checked against the current tableau. A pivot that is not valid raises
    InvalidOptionError.
    """

    def __init__(self, pivots: Sequence[Pivot], tolerance: float) -> None:
        self._pivots = pivots
        self._tolerance = tolerance
        self._taken = 0
        self._tries = 0  # of the next pivot

    def is_over(self) -> bool:
        return self._taken == len(self._pivots)

    def choose(self, tableau: Tableau) -> tuple[int, int]:
        """Check the next pivot in the user's list, and return its entering and leaving variable.

        FREE_CHOICE (-1) in place of a variable means that the engine chooses that variable. Both
        are FREE_CHOICE once the list is used up, or when the tableau is optimal for the current
        phase.
        """
        if self.is_over() or not self._has_pivot(tableau):
            return FREE_CHOICE, FREE_CHOICE
        self._tries += 1
        if self._tries > _MOST_TRIES:
            raise self._refusal("that entry is too small to pivot on safely")
        pivot, names = self._pivots[self._taken], tableau.state.columns
        entering = self._column(pivot.entering, names)
        leaving = FREE_CHOICE if pivot.leaving is None else self._column(pivot.leaving, names)
        if entering in tableau.basic:
            raise self._refusal(f"{names[entering]} is basic already, so it cannot enter")
        if leaving != FREE_CHOICE and leaving not in tableau.basic:
            raise self._refusal(f"{names[leaving]} is not basic, so it cannot leave")
        if not tableau.own_range(entering):
            raise self._refusal(f"{names[entering]} is fixed, so it cannot enter")
        if tableau.is_dual:
            return entering, self._dual_row(tableau, entering, leaving)
        self._check_primal(tableau, entering, leaving)
        return entering, leaving

    def note(self, step: Step) -> None:
        """Compare the `step` that the engine has taken with the next pivot in the user's list.

        If they match, move on to the following pivot in the list. If the engine was told to make
        the listed pivot but made another, raise InvalidOptionError.

        Steps that the engine takes without consulting the list are allowed. An example is pivoting
        artificial variables out of the basis after phase 1.
        """
        if self.is_over():
            return
        pivot = self._pivots[self._taken]
        if step.entering == pivot.entering and pivot.leaving in (None, step.leaving):
            self._taken, self._tries = self._taken + 1, 0
        elif self._tries:
            raise self._refusal(
                f"to within round-off, {step.leaving or 'its own bound'} blocks it first"
            )

    def finish(self, status: str) -> None:
        """Raise InvalidOptionError if the solve has ended with some of the user's pivots unused.

        There are two exceptions. Pivots may be left over if `status` says that a limit, such as the
        time limit, stopped the solve. The last pivot may also be left over if its entering column
        showed that the problem is unbounded.
        """
        is_ray = status == "unbounded" and self._tries and self._taken + 1 == len(self._pivots)
        if not (self.is_over() or is_ray or status.endswith("_limit")):
            raise self._refusal(f"no pivot is left, since the solve has ended as {status}")

    def _has_pivot(self, tableau: Tableau) -> bool:
        if tableau.is_dual:
            return any(abs(tableau.violation(each)) > self._tolerance for each in tableau.basic)
        nonbasic = set(range(len(tableau.state.columns))) - set(tableau.basic)
        return any(tableau.gain(each) > self._tolerance for each in nonbasic)

    def _column(self, name: str, names: list[str]) -> int:
        if name not in names:
            raise self._refusal(f"the tableau has no column {quote(name)}{suggestion(name, names)}")
        return names.index(name)

    def _check_primal(self, tableau: Tableau, entering: int, leaving: int) -> None:
        state, names = tableau.state, tableau.state.columns
        name = names[entering]
        if tableau.gain(entering) <= self._tolerance:
            goal = "reduce the infeasibility" if state.phase == 1 else "improve the objective"
            if entering < len(state.point or ()) and tableau.is_at_upper(entering):
                raise self._refusal(
                    f"{name} is at its upper bound, and lowering it would not {goal}"
                )
            raise self._refusal(
                f"{name} has the reduced cost {_shown(state.reduced_costs[entering])}, "
                f"so moving it would not {goal}"
            )
        if leaving == FREE_CHOICE:
            return
        ratios, row = tableau.ratios(entering), tableau.basic.index(leaving)
        least, first = min(
            (inf if ratio is None else ratio, place) for place, ratio in enumerate(ratios)
        )
        if (ratio := ratios[row]) is None:
            entry = _shown(state.matrix[row][entering])
            raise self._refusal(
                f"the entry in that row is {entry}, "
                f"so {names[leaving]} never blocks {name} and cannot leave"
            )
        if (own := tableau.own_range(entering)) <= least:
            raise self._refusal(
                f"{name} reaches its own other bound first, after {_shown(own)}, "
                "so it moves there and nothing leaves"
            )
        if _is_later(ratio, least):
            raise self._refusal(
                f"{state.basic[first]} blocks {name} first, at the ratio {_shown(least)}; "
                f"a step of {_shown(ratio)} would take it out of its bounds"
            )

    def _dual_row(self, tableau: Tableau, entering: int, leaving: int) -> int:
        """Check a dual simplex pivot that the user has chosen, and return its leaving variable.

        If `leaving` is FREE_CHOICE, the user has named only the entering variable. The leaving
        variable is then the first infeasible basic variable for which `entering` wins the dual
        ratio test. Raise InvalidOptionError if the pivot is not valid.
        """
        rows = (
            [each for each in tableau.basic if tableau.violation(each)]
            if leaving == FREE_CHOICE
            else [leaving]
        )
        faults = [_dual_fault(tableau, entering, each) for each in rows]
        if all(faults):
            raise self._refusal(faults[0])
        return rows[faults.index("")]

    def _refusal(self, reason: str) -> InvalidOptionError:
        return InvalidOptionError.at(f"options.pivots[{self._taken}]", reason)


def _dual_fault(tableau: Tableau, entering: int, leaving: int) -> str:
    """Explain why a pivot is not a valid dual simplex pivot, or return "" if it is valid."""
    names = tableau.state.columns
    if not tableau.violation(leaving):
        bounds = "its bounds for phase 1" if tableau.state.phase == 1 else "its bounds"
        return f"{names[leaving]} is within {bounds}, and the dual drives out one that is not"
    ratios = tableau.dual_ratios(leaving)
    least, first = min(
        (inf if ratio is None else ratio, place) for place, ratio in enumerate(ratios)
    )
    if (ratio := ratios[entering]) is None:
        return f"moving {names[entering]} would not bring {names[leaving]} back toward its bounds"
    if _is_later(ratio, least):
        return (
            f"{names[first]} has the least ratio, {_shown(least)}; "
            f"at {_shown(ratio)} its reduced cost would have the wrong sign"
        )
    return ""


def _is_later(ratio: float, least: float) -> bool:
    return not isclose(ratio, least, rel_tol=1e-9, abs_tol=1e-12)


def _shown(number: float) -> str:
    """Format a number for a message: as a fraction if it is a simple one, else to six digits."""
    fraction = Fraction(number).limit_denominator(1000)
    return str(fraction) if isclose(fraction, number, rel_tol=1e-12) else f"{number:.6g}"
