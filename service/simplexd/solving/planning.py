"""Checking the caller's options against a problem, and turning them into simplex settings."""

from __future__ import annotations

from simplexd.model.errors import TooLargeError
from simplexd.model.limits import Limits
from simplexd.model.options import DEFAULT_OPTIONS, Options
from simplexd.model.problem import Problem
from simplexd.simplex.plan import Plan


def check_options(problem: Problem, options: Options, limits: Limits) -> None:
    """Refuse options that are valid in themselves but cannot be honoured for this problem."""
    if options.repair or options.sweep:
        from simplexd.analysis.explain import check_analyses

        check_analyses(problem, options)
    rows, columns = limits.max_tableau_rows, limits.max_tableau_columns
    if (options.tableau or options.pivots) and (problem.rows > rows or problem.columns > columns):
        message = f"a tableau takes at most {rows} rows and {columns} columns; `trace` has no limit"
        raise TooLargeError.at("options.pivots" if options.pivots else "options.tableau", message)
    if options.path and problem.columns > columns:
        raise TooLargeError.at("options.path", f"a path takes at most {columns} columns")


def plan_for(options: Options) -> Plan:
    """Make the simplex settings, resolving each `auto` option that does not depend on the model."""
    method = options.method
    names_no_rule = options.pivot_rule == options.phase1 == options.anti_cycling == "auto"
    if method == "auto" and (options.trace or not names_no_rule):
        method = "primal"
    anti_cycling = options.anti_cycling
    if anti_cycling == "auto":
        if not options.trace:
            anti_cycling = "perturbation"
        else:  # these two leave the caller's numbers as they are
            by_index = options.pivot_rule == "bland" or method == "dual"
            anti_cycling = "bland" if by_index else "lexicographic"
    return Plan(
        method="auto" if method == "interior_point" else method,
        pivot_rule=options.pivot_rule,
        phase1="artificial" if options.phase1 == "auto" and options.trace else options.phase1,
        anti_cycling=anti_cycling,
        basis_update=options.basis_update,
        scaling=not options.trace if options.scaling is None else options.scaling,
        traced=options.trace,
        textbook=options.trace and (options.pivot_rule != "auto" or bool(options.pivots)),
        feasibility_tolerance=options.feasibility_tolerance,
        optimality_tolerance=options.optimality_tolerance,
        seed=options.seed,
    )


DEFAULT_PLAN = plan_for(DEFAULT_OPTIONS)
