"""Solving scenarios from the command line. A scenario is one set of changes to a base model."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from simplexd.cli.arguments import client_at
from simplexd.editing.changes import apply_changes, changes_from_values
from simplexd.editing.edition import Edition
from simplexd.model.errors import SimplexdError
from simplexd.model.limits import IN_PROCESS
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Progress, Result
from simplexd.solving.run import Watch
from simplexd.solving.solver import Solver


def changed(edition: Edition, changes: Any) -> Edition:
    return apply_changes(edition, changes_from_values(changes), IN_PROCESS)


def solve_here(
    problem: Problem, scenarios: list[Any], options: Options, show: Callable[[Progress], None]
) -> list[Result | SimplexdError]:
    """Solve each scenario in this process, warm-starting from the basis of the one before.

    A scenario is a set of changes to `problem`. An invalid one gives its error in place of a
    result.
    """
    solver = Solver(base := Edition.first(problem))
    outcomes: list[Result | SimplexdError] = []
    for changes in scenarios:
        try:
            solver.change(changed(base, changes))
            outcomes.append(solver.solve(options, watch=Watch(show)))
        except SimplexdError as error:
            outcomes.append(error)
    return outcomes


def solve_there(
    url: str, model: Problem | str, scenarios: list[Any], options: Options
) -> list[Result | SimplexdError]:
    """Solve each scenario (a set of changes to `model`) on the service at `url`.

    The scenarios are sent as one batch request. Returns a result or an error for each, in order.

    If `model` is a string, it is the id of a model already stored on the service. If it is a
    Problem, it is stored on the service for this batch, and deleted afterwards.
    """
    with client_at(url) as client:
        model_id = model if isinstance(model, str) else client.store(model).id
        try:
            problems = [{"model": model_id, "changes": changes} for changes in scenarios]
            return client.batch(problems, **options.changed())
        finally:
            if not isinstance(model, str):
                client.delete_model(model_id)
