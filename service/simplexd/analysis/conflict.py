"""An irreducible infeasible set of bounds and rows.

The sides that a Farkas vector uses are infeasible by themselves. A deletion filter (Chinneck and
Dravnieks 1991) then drops each in turn. If the rest is feasible it was needed; if not, the new
Farkas vector cuts the set down further. The dual method's vector is one row of a tableau, which
in exact arithmetic is already irreducible, so most of these warm solves only confirm it.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from simplexd.core.products import bounds_of, combine_rows, variant_of
from simplexd.model.problem import Floats, Problem
from simplexd.model.result import Conflict, Result, Side
from simplexd.proof.prover import Prover

# Terms that cancel to this share of their size are rounded ones that cancel wholly.
CANCELLATION = 1e-14


def find_conflict(prover: Prover, result: Result) -> Conflict:
    """Bounds and rows of the prover's problem that cannot hold together, as few as can be shown."""
    problem = prover.problem
    proof = result.certificate
    assert proof is not None
    if proof.vector is None:
        crossed: dict[str, Side] = {str(proof.name): "both"}
        is_variable = proof.of == "variable"
        return Conflict({} if is_variable else crossed, crossed if is_variable else {}, True)
    search = _Search(prover, proof.vector)
    is_irreducible = search.filter()
    # A coefficient taken for round-off can matter at a huge point, once its bound has been dropped.
    # A solve that knows nothing of the search finds such a point.
    status = _status_of(Prover(search.subset(None), prover.ladder.plan, prover.monitor).solve())
    if status == "optimal":
        exact = prover.solve(exact=True).certificate  # whose smallest weights are true ones too
        return _broad_conflict(
            problem, proof.vector if exact is None or exact.vector is None else exact.vector
        )
    return search.conflict(is_irreducible and status == "infeasible")


def _status_of(result: Result) -> str:
    """The status, with a verdict that could not be proved in time counted as none."""
    return "time_limit" if result.proof == "doubtful" else result.status


def _broad_conflict(problem: Problem, farkas: Floats) -> Conflict:
    """The sides that the verdict's own proof uses, with every bound of their rows' variables."""
    constraints: dict[str, Side] = {
        problem.constraint_name(row): "lower" if farkas[row] > 0 else "upper"
        for row in np.flatnonzero(farkas).tolist()
    }
    variables: dict[str, Side] = {}
    for column in np.flatnonzero(combine_rows(problem, farkas)[1]).tolist():
        if np.isfinite(problem.lower[column]):
            side: Side = "both" if np.isfinite(problem.upper[column]) else "lower"
            variables[problem.variable_name(column)] = side
        elif np.isfinite(problem.upper[column]):
            variables[problem.variable_name(column)] = "upper"
    return Conflict(constraints, variables, irreducible=False)


class _Search:
    """The deletion filter. One engine holds the rows of the first Farkas vector throughout.

    `weight` is positive for a lower bound in the set, negative for an upper, and else zero.
    """

    def __init__(self, whole: Prover, farkas: Floats) -> None:
        self._whole = whole.problem
        rows, columns = farkas != 0, combine_rows(whole.problem, farkas)[1] > 0
        self._rows, self._columns = np.flatnonzero(rows), np.flatnonzero(columns)
        self._part = _part_of(whole.problem, rows, columns)
        self._prover = Prover(self._part, replace(whole.ladder.plan, method="dual"), whole.monitor)
        self._weight = _weights(self._part, farkas[rows])
        self._is_needed = np.zeros(len(self._weight), bool)

    def filter(self) -> bool:
        """Return whether every member was shown to be needed."""
        statuses = {self._try_without(None)}
        while len(open_members := np.flatnonzero((self._weight != 0) & ~self._is_needed)):
            if "time_limit" in statuses:
                break
            statuses.add(self._try_without(open_members[abs(self._weight[open_members]).argmin()]))
        return statuses <= {"optimal", "infeasible"}

    def subset(self, without: int | None) -> Problem:
        """The problem that has only the set's bounds, less one member."""
        lower, upper = bounds_of(self._part)
        lower[self._weight <= 0] = -np.inf
        upper[self._weight >= 0] = np.inf
        if without is not None:
            lower[without], upper[without] = -np.inf, np.inf
        return variant_of(self._part, lower, upper, np.zeros(self._part.columns))

    def _try_without(self, member: int | None) -> str:
        """Solve without a member, and cut the set down if that is still infeasible."""
        if member is not None:
            self._is_needed[member] = True
        rest, start = self.subset(member), self._prover.verdict
        self._prover.load(rest)
        found = self._prover.solve()
        if found.certificate is not None and found.certificate.vector is not None:
            self._weight = _weights(rest, found.certificate.vector)
        else:  # the basis that shows the infeasibility is one pivot from each such answer
            self._prover.verdict = start
        return _status_of(found)

    def conflict(self, is_irreducible: bool) -> Conflict:
        names = [
            *map(self._whole.variable_name, self._columns.tolist()),
            *map(self._whole.constraint_name, self._rows.tolist()),
        ]
        sides: list[dict[str, Side]] = [{}, {}]
        for member in np.flatnonzero(self._weight).tolist():
            side: Side = "lower" if self._weight[member] > 0 else "upper"
            sides[member >= len(self._columns)][names[member]] = side
        return Conflict(constraints=sides[1], variables=sides[0], irreducible=is_irreducible)


def _weights(problem: Problem, farkas: Floats) -> Floats:
    """The weight that a Farkas vector gives each variable's bound, and then each row's."""
    combined, terms = combine_rows(problem, farkas)
    bound = np.where(combined > 0, problem.upper, problem.lower)
    # Where the terms cancel, no bound takes part.
    combined[np.isinf(bound) | (abs(combined) <= CANCELLATION * terms)] = 0.0
    return np.concatenate([-combined, farkas])


def _part_of(problem: Problem, rows: NDArray[np.bool_], columns: NDArray[np.bool_]) -> Problem:
    """`columns` must include every variable that occurs in `rows`."""
    kept = rows[problem.row_index]
    lengths = np.bincount(problem.entry_columns()[kept], minlength=problem.columns)[columns]
    return replace(
        problem,
        cost=problem.cost[columns],
        lower=problem.lower[columns],
        upper=problem.upper[columns],
        row_lower=problem.row_lower[rows],
        row_upper=problem.row_upper[rows],
        column_start=np.concatenate([[0], lengths.cumsum()]),
        row_index=(rows.cumsum() - 1)[problem.row_index[kept]],
        coefficients=problem.coefficients[kept],
        variable_names=None,
        constraint_names=None,
    )
