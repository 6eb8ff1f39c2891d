"""Turning the caller's options into a plan for the simplex method."""

from __future__ import annotations

from simplexd.model.options import DEFAULT_OPTIONS, Options
from simplexd.simplex.plan import Plan


def plan_for(options: Options) -> Plan:
    """The plan, with each `auto` decided that does not depend on the model."""
    return _DEFAULT_PLAN if options is DEFAULT_OPTIONS else _new_plan(options)


def _new_plan(options: Options) -> Plan:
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


_DEFAULT_PLAN = _new_plan(DEFAULT_OPTIONS)
