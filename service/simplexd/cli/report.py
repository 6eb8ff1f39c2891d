"""Printing a result for a person to read in a terminal."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

from tabulate import tabulate

from simplexd.cli.console import printable
from simplexd.model.problem import Problem
from simplexd.model.result import Result, Start, State, Trace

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
    """Print columns, given as headings with values, of which the first holds the names.

    Columns that are None are left out. Unless `whole`, the table stops at _MOST_ROWS rows.
    """
    present = [(printable(head), values) for head, values in columns if values is not None]
    count = len(present[0][1])
    if count == 0 or len(present) == 1:
        return
    shown = range(count if whole else min(count, _MOST_ROWS))
    rows = [[_cell(values[row]) for _, values in present] for row in shown]
    alignment = ["left"] + ["right"] * (len(present) - 1)
    heads = [head for head, _ in present]
    print("\n" + tabulate(rows, heads, disable_numparse=True, colalign=alignment))
    if len(shown) < count:
        print(f"... and {count - len(shown):,} more; --all prints them")


def _summary(problem: Problem, result: Result) -> list[str]:
    stats, exact = result.stats, result.exact
    lines = [f"{result.status}: {printable(result.message)}"]
    if result.objective is not None:
        lines.append(f"objective: {result.objective:.12g} ({problem.sense})")
    if result.proof is not None:
        lines.append(f"proof: {_PROOFS[result.proof]}")
    if exact is not None:
        fraction = exact.objective if exact.proved and exact.objective else ""
        shown = f", objective {fraction}" if 0 < len(fraction) <= _LONGEST_FRACTION else ""
        lines.append(f"exact: {'proved' if exact.proved else 'not proved'}{shown}")
    if result.unique is not None:
        lines.append(_UNIQUENESS[result.unique])
    lines.append(
        f"{_counted(problem.rows, 'constraint')}, {_counted(problem.columns, 'variable')}; "
        f"{_counted(stats.iterations, 'iteration')} ({stats.method}, {stats.pivot_rule}) "
        f"in {stats.solve_seconds:.3g} s"
    )
    return lines


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def print_report(problem: Problem, result: Result, whole: bool) -> None:
    """Print a result's summary and tables. With `whole`, long tables are not cut short."""
    table = functools.partial(_print_table, whole=whole)
    print("\n".join(_summary(problem, result)))
    if result.trace is not None:
        _print_trace(result.trace, whole)
    proof, ranging = result.certificate, result.ranging
    basis = result.basis if result.solution is not None else None
    table(
        [
            ("variable", problem.all_variable_names()),
            ("value", result.solution),
            ("also optimal", result.alternative),
            ("ray", proof.vector if proof and proof.kind == "ray" else None),
            ("reduced cost", result.reduced_costs),
            ("state", basis and basis.variables),
            ("cost range", ranging and ranging.cost),
        ]
    )
    table(
        [
            ("constraint", problem.all_constraint_names()),
            ("activity", result.activities),
            ("dual", result.duals),
            ("state", basis and basis.constraints),
            ("bound range", ranging and ranging.rhs),
        ]
    )
    if result.conflict is not None:
        for kind in ("constraints", "variables"):
            sides = result.conflict[kind]
            table([(f"conflicting {kind}", list(sides)), ("bound", list(sides.values()))])
    elif proof is not None and proof.kind == "farkas" and proof.vector is not None:
        rows = proof.vector.nonzero()[0].tolist()
        names = [problem.constraint_name(row) for row in rows]
        table([("constraint", names), ("Farkas multiplier", proof.vector[rows])])
        print("--conflict names an irreducible set of the rows and bounds behind this.")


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
