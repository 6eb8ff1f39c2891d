"""Edit and solve again, beside a live highspy model that gets the same edits.

Each time covers the edit, the solve, and reading the solution. The solvers take turns.
"""

import argparse
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import highspy
import numpy as np
from scipy import sparse

import simplexd
from benchmarks.peers import quiet_highs

Edit = tuple[Callable[[], object], Callable[[], object]]  # ours, and that of HiGHS


def costs(model, highs, _, random, size) -> Edit:
    cost = model.problem.cost
    places = _three(random, cost != 0)
    values = cost[places] * random.uniform(1 - size, 1 + size, len(places))
    return (
        lambda: model.set_costs(places, values),
        lambda: highs.changeColsCost(len(places), places, values),
    )


def sides(model, highs, _, random, size) -> Edit:
    lower, upper = model.problem.row_lower, model.problem.row_upper
    side = np.where(np.isfinite(upper), upper, lower)
    places = _three(random, np.isfinite(side) & (side != 0))
    shift = np.nan_to_num(side[places], posinf=0, neginf=0) * random.uniform(
        -size, size, len(places)
    )
    lower, upper = lower[places] + shift, upper[places] + shift
    return (
        lambda: model.set_row_bounds(places, lower, upper),
        lambda: highs.changeRowsBounds(len(places), places, lower, upper),
    )


def rows(model, highs, last, random, size) -> Edit:
    """A cut on three variables that are not zero, which the last optimum misses."""
    places = _three(random, last.solution != 0)
    values = np.sign(last.solution[places]) * random.uniform(0.5, 2, len(places))
    upper = (1 - size) * float(values @ last.solution[places])
    row = sparse.csr_array((values, places, [0, len(places)]), (1, model.problem.columns))
    return (
        lambda: model.add_rows(row, None, upper),
        lambda: highs.addRow(-np.inf, upper, len(places), places, values),
    )


def columns(model, highs, last, random, size) -> Edit:
    """A column on three rows with duals, which costs less than they price it at."""
    places = _three(random, last.duals != 0)
    values = random.uniform(0.5, 2, len(places))
    price = float(values @ last.duals[places])
    cost = price - size * abs(price) * (1 if model.problem.sense == "min" else -1)
    column = sparse.csc_array((values, places, [0, len(places)]), (model.problem.rows, 1))
    return (
        lambda: model.add_columns(cost, column, 0, 10),
        lambda: highs.addCol(cost, 0, 10, len(places), places, values),
    )


KINDS = {kind.__name__: kind for kind in (costs, sides, rows, columns)}


def _three(random, is_fit):
    fit = np.flatnonzero(is_fit) if is_fit.any() else np.arange(len(is_fit))
    return np.sort(random.choice(fit, min(3, len(fit)), replace=False)).astype(np.int32)


def measure(path: Path, kind: str, rounds: int, size: float) -> tuple[float, float, float]:
    """Our mean seconds, those of HiGHS, and our mean pivots, for as long as there is an optimum."""
    model, highs = simplexd.Model(simplexd.read(path)), quiet_highs()
    highs.readModel(str(path))
    highs.run()
    last, random, times = model.solve(), np.random.default_rng(0), []
    while len(times) < rounds and last.status == "optimal":
        ours, theirs = KINDS[kind](model, highs, last, random, size)
        started = time.perf_counter()
        ours()
        last = model.solve()
        between = time.perf_counter()
        theirs()
        highs.run()
        highs.getSolution().col_value  # noqa: B018
        times.append((between - started, time.perf_counter() - between, last.stats.iterations))
        if last.status == "optimal" and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            error = abs(last.objective - highs.getObjectiveValue()) / (1 + abs(last.objective))
            if error > 1e-6:
                print(f"{path.name}, {kind}: the objectives differ by {error:.1e}")
    return tuple(map(statistics.mean, zip(*times, strict=True)))


def measure_small(passes_basis: bool, seed: int, rounds: int = 3000) -> tuple[float, float]:
    """Our mean seconds and those of HiGHS on a 10 x 60 knapsack, as a branching search uses it.

    Each round fixes one of the first optimum's fractional variables at 0, or frees it again. With
    `passes_basis`, each solve is given that optimum's basis.
    """
    random = np.random.default_rng(seed)
    weights, cost = random.integers(1, 20, (10, 60)), -random.integers(1, 50, 60)
    room = weights.sum(1) * 3 // 10
    model = simplexd.Model({"c": cost, "A_ub": weights, "b_ub": room, "bounds": [0, 1]})
    highs, matrix = quiet_highs(), sparse.csr_array(weights)
    highs.addVars(60, np.zeros(60), np.ones(60))
    highs.changeColsCost(60, np.arange(60), cost)
    highs.addRows(10, [-np.inf] * 10, room, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    highs.run()
    root, their_basis = model.solve(), highs.getBasis()
    fractional, times = np.flatnonzero(root.solution % 1).tolist(), []
    for turn in range(rounds):
        column, upper = fractional[turn // 2 % len(fractional)], float(turn % 2)
        started = time.perf_counter()
        model.set_bounds(column, 0, upper)
        result = model.solve(basis=root.basis) if passes_basis else model.solve()
        ours = result.objective, result.solution
        between = time.perf_counter()
        highs.changeColBounds(column, 0, upper)
        if passes_basis:
            highs.setBasis(their_basis)
        highs.run()
        theirs = highs.getObjectiveValue(), highs.getSolution().col_value
        times.append((between - started, time.perf_counter() - between))
        if abs(ours[0] - theirs[0]) > 1e-6:
            print(f"seed {seed}, round {turn}: the objectives differ")
    return tuple(map(statistics.mean, zip(*times, strict=True)))


def report_small() -> None:
    for passes_basis, name in ((False, "one bound"), (True, "one bound and a basis")):
        found = [measure_small(passes_basis, seed) for seed in range(10)]
        ours, theirs = map(statistics.geometric_mean, zip(*found, strict=True))
        print(
            f"10 x 60, {name}: {ours * 1e6:.0f} us against {theirs * 1e6:.0f}, "
            f"or {ours / theirs:.2f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="*", help="MPS files, or folders of them")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--rounds", type=int, default=20)
    parser.add_argument("--size", type=float, default=0.1, help="of a change, as a share")
    parser.add_argument("--each", action="store_true", help="print every model")
    given = parser.parse_args()
    paths = [each for path in given.models for each in sorted(path.glob("*.mps*")) or [path]]
    report_small()
    for kind in given.kinds if paths else ():
        found = {
            path.name.split(".")[0]: measure(path, kind, given.rounds, given.size) for path in paths
        }
        for name, (ours, theirs, pivots) in found.items() if given.each else ():
            print(f"{name:12}{ours * 1e6:9.0f} us{ours / theirs:7.2f}{pivots:8.1f} pivots")
        ours, theirs = (statistics.geometric_mean(row[k] for row in found.values()) for k in (0, 1))
        worst, name = max((row[0] / row[1], name) for name, row in found.items())
        print(
            f"{kind}: {ours * 1e6:.0f} us against {theirs * 1e6:.0f}, or {ours / theirs:.2f}; "
            f"at worst {worst:.2f}, on {name}",
            flush=True,
        )


if __name__ == "__main__":
    main()
