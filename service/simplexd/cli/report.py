"""Printing a result for a person to read in a terminal."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

from tabulate import tabulate

from simplexd.cli.console import complain, printable
from simplexd.model.errors import SimplexdError
from simplexd.model.problem import Problem
from simplexd.model.result import Conflict, Repair, Result, Start, State, StoredModel, Sweep, Trace

_MOST_ROWS = 30  # keeps a table to about a screen, unless --all is given
_LONGEST_FRACTION = 40  # characters; a longer exact objective would swamp the summary's line
_PROOFS = {
    "checked": "checked on your model, within the tolerances",
    "exact": "exact, in rational arithmetic",
    "doubtful": "doubtful; the warning says what is in doubt",
}
_UNIQUENESS = {True: "No other point is optimal.", False: "Other points are optimal too."}


def _cell(value: Any) -> str:
    """The text of a table's cell: a name, a number, a range, or `-` for None."""
    if value is None:
        return "-"
    if isinstance(value, str):
        return printable(value)
    if isinstance(value, int | float):
        return f"{value:.10g}"
    return " to ".join(f"{end:.7g}" for end in value)


def _print_table(columns: Sequence[tuple[str, Any]], whole: bool) -> None:
    """Print a table, given each of its `columns` as a (heading, values) pair.

    The first column holds the row names. A column whose values are None is left out. A long table
    is cut short after `_MOST_ROWS` rows, unless `whole` is true.
    """
    present = [(printable(head), values) for head, values in columns if values is not None]
    if len(present) < 2 or (count := len(present[0][1])) == 0:
        return
    shown = range(count if whole else min(count, _MOST_ROWS))
    rows = [[_cell(values[row]) for _, values in present] for row in shown]
    alignment = ["left"] + ["right"] * (len(present) - 1)
    heads = [head for head, _ in present]
    print("\n" + tabulate(rows, heads, disable_numparse=True, colalign=alignment))
    if len(shown) < count:
        print(f"... and {count - len(shown):,} more; --all prints them")


def _summary(problem: Problem | None, result: Result) -> list[str]:
    stats, exact = result.stats, result.exact
    lines = [f"{result.status}: {printable(result.message)}"]
    if result.objective is not None:
        lines.append(
            f"objective: {result.objective:.12g}" + (f" ({problem.sense})" if problem else "")
        )
    if result.proof is not None:
        lines.append(f"proof: {_PROOFS[result.proof]}")
    if exact is not None:
        fraction = exact.objective if exact.proved and exact.objective else ""
        shown = f", objective {fraction}" if 0 < len(fraction) <= _LONGEST_FRACTION else ""
        lines.append(f"exact: {'proved' if exact.proved else 'not proved'}{shown}")
    if result.unique is not None:
        lines.append(_UNIQUENESS[result.unique])
    counts = []
    if problem is not None:
        counts.append(
            f"{_counted(problem.rows, 'constraint')}, {_counted(problem.columns, 'variable')}"
        )
    if stats is not None:
        work = f"{_counted(stats.iterations, 'iteration')} ({stats.method}, {stats.pivot_rule})"
        counts.append(f"{work} in {stats.solve_seconds:.3g} s")
    lines += ["; ".join(counts)] if counts else []
    return lines


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def print_report(problem: Problem | None, result: Result, whole: bool) -> None:
    """Print a result's summary and tables. With `whole`, long tables are not cut short.

    `problem` is the problem that was solved, or None if that was a model stored on the service.
    """
    result = result.as_proved()
    print("\n".join(_summary(problem, result)))
    if result.trace is not None:
        _print_trace(result.trace, whole)
    proof, ranging = result.certificate, result.ranging
    basis = result.basis if result.solution is not None or result.returned else None
    by_variable = functools.partial(_print_vectors, "variable", result.variable_names, whole)
    by_variable(
        [
            ("value", result.solution),
            ("also optimal", result.alternative),
            ("ray", proof.vector if proof and proof.kind == "ray" else None),
            ("reduced cost", result.reduced_costs),
            ("state", basis and basis.variables),
            ("cost range", ranging and ranging.cost),
        ]
    )
    _print_vectors(
        "constraint",
        result.constraint_names,
        whole,
        [
            ("activity", result.activities),
            ("dual", result.duals),
            ("state", basis and basis.constraints),
            ("bound range", ranging and ranging.rhs),
        ],
    )
    if result.conflict is not None:
        _print_conflict(result.conflict, whole)
    elif (
        proof is not None
        and proof.kind == "farkas"
        and proof.vector is not None
        and not result.repair
    ):
        rows = proof.vector.nonzero()[0].tolist()
        names = [
            result.constraint_names[row] if result.constraint_names else f"c{row + 1}"
            for row in rows
        ]
        _print_table([("constraint", names), ("Farkas multiplier", proof.vector[rows])], whole)
        print("--conflict names an irreducible set behind this, and --repair the least cure.")
    if result.repair is not None:
        _print_repair(result.repair, whole)
        by_variable([("value once repaired", result.repair.solution)])
    if result.sweep is not None:
        _print_sweep(result.sweep, whole)


def print_scenarios(outcomes: Sequence[Result | SimplexdError], in_full: bool, whole: bool) -> None:
    """Print a table of the status and objective of each scenario (a variant of a base model).

    If `in_full` is true, a detailed report on each scenario is printed before the table. Long
    tables within the detailed reports are cut short unless `whole` is true.
    """
    for number, outcome in enumerate(outcomes, 1):
        if not isinstance(outcome, Result):
            complain(f"scenario {number}: {outcome.detail}", 0)
        elif in_full:
            print(f"\nscenario {number}")
            print_report(None, outcome, whole)
    statuses = [
        each.as_proved().status if isinstance(each, Result) else "refused" for each in outcomes
    ]
    objectives = [each.objective if isinstance(each, Result) else None for each in outcomes]
    numbers = range(1, len(outcomes) + 1)
    _print_table([("scenario", numbers), ("status", statuses), ("objective", objectives)], True)


def print_models(models: Sequence[StoredModel]) -> None:
    fields = ("id", "version", "name", "rows", "columns", "nonzeros")
    _print_table([(name, [model[name] for model in models]) for name in fields], True)


def _print_vectors(
    kind: str, names: Sequence[str] | None, whole: bool, vectors: Sequence[tuple[str, Any]]
) -> None:
    """Print a table with a row for each variable, or for each constraint, as `kind` says.

    The rows are labelled with `names`. Each (heading, values) pair in `vectors` becomes a column. A
    long table is cut short unless `whole` is true.
    """
    count = max((len(values) for _, values in vectors if values is not None), default=0)
    prefix = "x" if kind == "variable" else "c"
    _print_table([(kind, names or [f"{prefix}{k + 1}" for k in range(count)]), *vectors], whole)


def _print_conflict(conflict: Conflict, whole: bool) -> None:
    amounts = {(each.of, each.name): each for each in conflict.amounts}
    for kind in ("constraint", "variable"):
        sides = conflict[f"{kind}s"]
        columns = [(f"conflicting {kind}s", list(sides)), ("bound", list(sides.values()))]
        for field in ("has", "needs") if amounts else ():
            columns.append((field, [amounts[kind, name][field] for name in sides]))
        _print_table(columns, whole)


def _print_repair(repair: Repair, whole: bool) -> None:
    objective = "unbounded" if repair.objective is None else f"{repair.objective:.12g}"
    print(f"\nrepair: total {repair.total:.12g}, and then the objective is {objective}")
    rows = {row["name"]: (row["lower"], row["upper"]) for row in repair.changes["constraints"]}
    for kind, bounds in (("constraint", rows), ("variable", repair.changes["bounds"])):
        moves = repair[f"{kind}s"]
        ends = [[bounds[name][side] for name in moves] for side in (0, 1)]
        columns = [(kind, list(moves)), ("move", list(moves.values()))]
        _print_table([*columns, ("new lower", ends[0]), ("new upper", ends[1])], whole)


def _print_sweep(sweep: Sweep, whole: bool) -> None:
    _print_table(
        [(name, [point[name] for point in sweep.points]) for name in ("t", "objective")], whole
    )
    for stretch in sweep.no_optimum:
        print(f"{stretch.status} for t from {stretch.low:.10g} to {stretch.high:.10g}")


def _print_trace(trace: Trace, whole: bool) -> None:
    fields = ("iteration", "phase", "entering", "leaving", "step", "objective")
    _print_table([(name, [step[name] for step in trace.steps]) for name in fields], whole)
    states = [trace.start, *(step.state for step in trace.steps)]
    for number, state in enumerate(states if whole else states[:_MOST_ROWS]):
        if state is not None:
            _print_tableau(state, number)


def _print_tableau(state: State | Start, number: int) -> None:
    if state.matrix is None or state.reduced_costs is None or state.values is None:
        return
    body = zip(*state.matrix, state.reduced_costs, strict=True)
    columns = list(zip(state.columns or (), body, strict=True))
    names = (f"after {number}", [*state.basic, "reduced cost"])
    _print_table([names, *columns, ("value", [*state.values, None])], whole=True)
