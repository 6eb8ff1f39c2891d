"""A solver plug-in that lets Pyomo models be solved by simplexd.

It needs Pyomo, which is installed with the optional dependency `simplexd[pyomo]`. Importing this
module registers the solver under the name "simplexd", both with `pyomo.environ.SolverFactory` and
with the solver factory of `pyomo.contrib.solver`.
"""

from __future__ import annotations

import re
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.config import ConfigValue
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.contrib.solver.common.util import (
    NoDualsError,
    NoFeasibleSolutionError,
    NoOptimalSolutionError,
    NoReducedCostsError,
    NoSolutionError,
)
from pyomo.core.staleflag import StaleFlagManager

from simplexd.adapters.local_or_remote import solve_at
from simplexd.adapters.pyomo_model import Translation
from simplexd.model.doubt import has_feasible_point, warn_if_doubtful
from simplexd.model.result import Result
from simplexd.model.version import VERSION

__all__ = ["Simplexd"]

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "iteration_limit": TerminationCondition.iterationLimit,
    "time_limit": TerminationCondition.maxTimeLimit,
    "numerical_error": TerminationCondition.error,
}
_SHORTEST_SECONDS = 1e-9  # Pyomo allows a time limit of zero


class _Config(SolverConfig):  # type: ignore[misc]
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.declare("url", ConfigValue(domain=str, description="A service to solve on."))
        self.declare("api_key", ConfigValue(domain=str, description="That service's key."))


class _Loader(SolutionLoader):  # type: ignore[misc]
    """Gives Pyomo a result's values, duals and reduced costs, keyed by the model's components.

    Pyomo's sign convention for duals is the same as simplexd's.
    """

    def __init__(self, model: Any, translation: Translation, result: Result) -> None:
        self._pyomo_model = model
        self._translation = translation
        self._result = result
        self._point = None if result.status == "unbounded" else result.solution

    def get_number_of_solutions(self) -> int:
        return int(self._point is not None)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if self._point is None:
            raise NoSolutionError
        return _chosen(self._translation.variables, self._point, vars_to_load)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> Any:
        if self._result.duals is None:
            raise NoDualsError
        return dict(
            _chosen(self._translation.constraints, self._result.duals, cons_to_load).items()
        )

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if self._result.reduced_costs is None:
            raise NoReducedCostsError
        return _chosen(self._translation.variables, self._result.reduced_costs, vars_to_load)

    def load_import_suffixes(self) -> None:
        if self._result.duals is None:
            self._collect_and_clear_import_suffixes()
        else:
            super().load_import_suffixes()


def _chosen(components: Any, vector: Any, wanted: Sequence[Any] | None) -> Any:
    every = ComponentMap(zip(components, vector.tolist(), strict=True))
    return (
        every
        if wanted is None
        else ComponentMap((each, every[each]) for each in wanted if each in every)
    )


@SolverFactory.register("simplexd", doc="simplexd, in this process or on a service")
class Simplexd(SolverBase):  # type: ignore[misc]
    """A Pyomo solver that uses the simplexd service at `url`, or solves in this process by default.

    Pass simplexd's options in the setting `solver_options`. After `results = solver.solve(model)`,
    simplexd's full Result is in `results.extra_info.simplexd`.
    """

    CONFIG = _Config()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall(r"\d+", VERSION)[:3]))

    def solve(self, model: Any, **keywords: Any) -> Any:
        started, clock = datetime.now(UTC), time.perf_counter()
        config = self.config(value=keywords, preserve_implicit=True)
        StaleFlagManager.mark_all_as_stale()
        options = {"threads": config.threads} if config.threads else {}
        if config.time_limit is not None and config.time_limit < float("inf"):
            options["time_limit"] = max(config.time_limit, _SHORTEST_SECONDS)
        options |= config.solver_options.value()
        translation = Translation(model, bool(options.get("relax_integrality")))
        result = solve_at(config.url, config.api_key, translation.problem, options)
        warn_if_doubtful(result)
        proved = result.as_proved()
        results = _results_of(
            proved, _Loader(model, translation, proved), translation.has_objective
        )
        results.extra_info.simplexd = result
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config = config
        results.timing_info.start_timestamp = started
        results.timing_info.wall_time = time.perf_counter() - clock
        results.timing_info.timer = config.timer or HierarchicalTimer()
        for stream in config.tee:
            stream.write(results.solver_log)
        if (
            config.raise_exception_on_nonoptimal_result
            and results.solution_status != SolutionStatus.optimal
        ):
            raise NoOptimalSolutionError
        if config.load_solutions:
            if results.solution_status == SolutionStatus.noSolution:
                raise NoFeasibleSolutionError
            results.solution_loader.load_solution()
        return results


def _results_of(result: Result, loader: _Loader, has_objective: bool) -> Any:
    """Convert simplexd's Result to Pyomo's Results."""
    results = Results()
    results.termination_condition = _CONDITIONS[result.status]
    results.solution_loader = loader
    results.solver_log = "".join(f"{line}\n" for line in (result.message, *result.warnings))
    if loader.get_number_of_solutions():
        is_optimal = result.status == "optimal"
        proved = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
        results.solution_status = proved if has_feasible_point(result) else SolutionStatus.unknown
        if has_objective:
            results.incumbent_objective = result.objective
            results.objective_bound = result.objective if is_optimal else None
    return results
