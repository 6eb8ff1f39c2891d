"""A solver for PuLP 3 and 4, used as `model.solve(Simplexd())`.

It needs PuLP, which is installed with the optional dependency `simplexd[pulp]`. Importing this
module also registers the solver, so that `pulp.getSolver("Simplexd")` works.
"""

from __future__ import annotations

from typing import Any

import pulp

from simplexd.adapters.local_or_remote import solve_at
from simplexd.model.doubt import has_feasible_point, warn_if_doubtful
from simplexd.model.errors import SimplexdError, quote
from simplexd.model.result import Result

__all__ = ["Simplexd"]

_IS_PULP_4 = hasattr(pulp, "LpSolveStatus")
_STATUSES = {"optimal": 1, "infeasible": -1, "unbounded": -2}  # the same in every version
_STOPS = {
    "time_limit": "TimeLimit",
    "iteration_limit": "IterationLimit",
    "numerical_error": "NumericalError",
}
_SIDES = {pulp.LpConstraintLE: "upper", pulp.LpConstraintGE: "lower", pulp.LpConstraintEQ: "equal"}


class Simplexd(pulp.LpSolver):  # type: ignore[misc]
    """A PuLP solver that uses the simplexd service at `url`, or solves in this process by default.

    Keyword arguments that the constructor does not name are passed to simplexd as options. A model
    with integer variables is refused, unless `mip=False` is given to treat them as continuous.
    After a solve, the attribute `result` holds simplexd's full Result.
    """

    name = "Simplexd"

    def __init__(
        self,
        url: str | None = None,
        api_key: str | None = None,
        *,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,  # noqa: N803
        **options: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self._url = url
        self._api_key = api_key
        self._options = options
        self.optionsDict = options | ({"url": url} if url else {})  # for toDict, which gets no key
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> Simplexd:
        settings = {"mip": self.mip, "msg": self.msg, "timeLimit": self.timeLimit}
        return Simplexd(self._url, self._api_key, **settings, **self._options)

    def actualSolve(self, lp: Any, **_: Any) -> Any:  # noqa: N802
        """Solve the PuLP model `lp`, and store the solution in its variables and constraints.

        With PuLP 3, return the status code. With PuLP 4, return PuLP's object of solve statistics.
        If a time or iteration limit was reached before the answer could be verified, the solve is
        reported as stopped by that limit.
        """
        started = pulp.apis.core.clocks() if _IS_PULP_4 else None
        variables, rows = lp.variables(), _rows_of(lp)
        options = {"time_limit": self.timeLimit} | self._options
        integer = next((v.name for v in variables if v.cat == pulp.LpInteger), None)
        if integer and self.mip and not options.get("relax_integrality"):
            raise pulp.PulpSolverError(
                f"Variable {quote(integer)} is integer; pass mip=False to relax it."
            )
        if lp._model.sos_export() if _IS_PULP_4 else lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError(
                "The model has SOS sets, and simplexd solves only linear programs."
            )
        problem = _problem_of(lp, variables, rows)
        try:
            self.result = solve_at(self._url, self._api_key, problem, options)
        except SimplexdError as error:
            raise pulp.PulpSolverError(error.detail) from error
        warn_if_doubtful(self.result)
        result = self.result.as_proved()
        if self.msg:
            print(f"{result.message} ({result.stats.iterations} iterations)")
        _assign(result, variables, list(rows.values()))
        has_point = has_feasible_point(result) and result.status != "unbounded"
        if _IS_PULP_4:
            status = _STATUSES.get(result.status) or pulp.LpSolveStatus[_STOPS[result.status]]
            return self.buildStats(lp, status, has_point, start=started)
        found = pulp.LpSolutionIntegerFeasible if has_point else pulp.LpSolutionNoSolutionFound
        lp.assignStatus(
            _STATUSES.get(result.status, pulp.LpStatusNotSolved),
            _STATUSES.get(result.status, found),
        )
        return int(lp.status)

    def actualResolve(self, lp: Any, **_: Any) -> Any:  # noqa: N802
        return self.actualSolve(lp)


def _rows_of(lp: Any) -> dict[str, Any]:
    if _IS_PULP_4:
        return {row.name: row for row in lp.constraints()}
    # PuLP 3.3 renamed this mapping, and warns about the old name.
    return dict(lp._constraints if hasattr(lp, "_constraints") else lp.constraints)


def _problem_of(lp: Any, variables: list[Any], rows: dict[str, Any]) -> dict[str, Any]:
    """Convert a PuLP model to simplexd's JSON problem format with named variables and rows.

    It is built from the expressions, since PuLP's toDict() drops the objective's constant.
    """

    def terms(expression: Any) -> dict[str, float]:
        return {variable.name: float(value) for variable, value in expression.items()}

    return {
        "sense": "max" if lp.sense == pulp.LpMaximize else "min",
        "offset": float(lp.objective.constant) if lp.objective is not None else 0.0,
        "variables": [variable.name for variable in variables],
        "objective": terms(lp.objective) if lp.objective is not None else {},
        "constraints": [
            {"name": name, "terms": terms(row), _SIDES[row.sense]: -float(row.constant)}
            for name, row in rows.items()
        ],
        "bounds": {variable.name: [variable.lowBound, variable.upBound] for variable in variables},
    }


def _assign(result: Result, variables: list[Any], rows: list[Any]) -> None:
    """Copy a result's values, reduced costs, duals and slacks to PuLP's variables and rows.

    Any of these that the result lacks is set to None, so that no number remains from an earlier
    solve.
    """

    def listed(vector: Any, size: int) -> list[Any]:
        return [None] * size if vector is None else list(vector.tolist())

    values, reduced = (listed(v, len(variables)) for v in (result.solution, result.reduced_costs))
    for variable, value, cost in zip(variables, values, reduced, strict=True):
        variable.varValue, variable.dj = value, cost
    duals, activities = (listed(v, len(rows)) for v in (result.duals, result.activities))
    for row, dual, activity in zip(rows, duals, activities, strict=True):
        row.pi, row.slack = dual, None if activity is None else -row.constant - activity


if hasattr(pulp.apis, "addSolver"):
    pulp.apis.addSolver(Simplexd)
else:
    pulp.apis._all_solvers.append(Simplexd)
