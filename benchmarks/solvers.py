"""Times simplexd, HiGHS and CLP on a folder of MPS files, and checks every objective.

Ratios are to HiGHS's simplex, or with --best-peer to the fastest right answer on each model among
that, HiGHS's interior point and CLP's own choice. A run that passes the limit counts as the limit.
With --best-peer, a peer is also stopped once it has lost to another, and is then marked with >.
"""

import argparse
import functools
import json
import math
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import simplexd
from benchmarks import peers
from benchmarks.peers import Run, Solver, warm_up
from benchmarks.profile_plot import plot_profile
from simplexd.formats.body.reader import read_body
from simplexd.model.limits import IN_PROCESS

MOST_REPEATS = 5
REPEAT_SECONDS = 3.0  # a model is not run again once its runs together have taken this long
AGREEMENT = 1e-6
LOST_FACTOR, LOST_SECONDS = 1.2, 1.0  # a peer this far behind another has lost to it
LIMIT_SHARE = 0.95  # a run with no answer that took this much of the limit was stopped by it


@dataclass
class Row:
    name: str
    runs: dict[str, Run]
    wrong: set[str]
    reading: dict[str, float]
    stopped: set[str]
    yardstick: float  # the seconds to which ratios are taken


def seconds_of(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    call()
    return time.perf_counter() - started


def measure(path: Path, solvers: dict[str, Solver], known: float | None, limit: float) -> Row:
    """The solvers take turns, so that a change in the machine's load falls on all of them."""
    name = path.name.split(".mps")[0]
    runs: dict[str, list[Run]] = {solver: [] for solver in solvers}
    limits: dict[str, float] = {}
    is_published = known is not None
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, f"{name}.mps")
        plain.write_bytes(read_body(path.read_bytes(), IN_PROCESS).data)
        for _ in range(MOST_REPEATS):
            allowed = limit
            for solver, solve in solvers.items():
                runs[solver].append(run := solve(plain, time_limit=allowed))
                limits[solver] = allowed
                if known is None and solver != "simplexd":
                    known = run.objective
                if (
                    "IPX" in solvers
                    and solver != "simplexd"
                    and run.objective is not None
                    and agrees(run, known)
                ):
                    allowed = min(allowed, LOST_FACTOR * run.seconds + LOST_SECONDS)
            if sum(run.seconds for each in runs.values() for run in each) > REPEAT_SECONDS:
                break
        readers = {
            "simplexd": lambda: simplexd.read(plain, relax_integrality=True),
            "HiGHS": lambda: peers.quiet_highs().readModel(str(plain)),
        }
        reading = {
            key: min(seconds_of(read) for _ in runs["simplexd"][:3])
            for key, read in readers.items()
        }
    wanted = known if is_published or "IPX" not in solvers else most_agreed(runs)
    best = {solver: min(each, key=lambda run: run.seconds) for solver, each in runs.items()}
    stopped = {
        solver
        for solver, run in best.items()
        if run.seconds >= LIMIT_SHARE * limits[solver] and not agrees(run, wanted)
    }
    wrong = {
        solver for solver, each in runs.items() if not all(agrees(r, wanted) for r in each)
    } - stopped
    for solver, run in best.items():
        seconds = limits[solver] if solver in stopped else min(run.seconds, limit)
        best[solver] = replace(run, seconds=seconds)
    yardstick = best["HiGHS"].seconds
    if "IPX" in solvers:
        yardstick = min(
            (best[peer].seconds for peer in solvers.keys() - wrong - {"simplexd"}), default=limit
        )
    return Row(name, best, wrong, reading, stopped, yardstick)


def agrees(run: Run, wanted: float | None) -> bool:
    if run.objective is None or wanted is None:
        return run.objective is wanted
    return math.isclose(run.objective, wanted, rel_tol=AGREEMENT, abs_tol=AGREEMENT)


def most_agreed(runs: dict[str, list[Run]]) -> float | None:
    """The objective that most solvers found. A tie goes to a peer."""
    firsts = [each[0] for each in reversed(runs.values()) if each[0].objective is not None]
    return max(
        (run.objective for run in firsts),
        key=lambda objective: sum(agrees(run, objective) for run in firsts),
        default=None,
    )


def ratio(row: Row) -> float:
    return row.runs["simplexd"].seconds / row.yardstick


def mark(row: Row, solver: str) -> str:
    return "!" if solver in row.wrong else ">" if solver in row.stopped else " "


def print_row(row: Row) -> None:
    cells = [
        f"{run.seconds * 1e3:12.2f} {run.iterations:8}{mark(row, solver)}"
        for solver, run in row.runs.items()
    ]
    print(f"{row.name[:12]:12}{''.join(cells)}{ratio(row):9.2f}", flush=True)


def print_summary(title: str, seconds: dict[str, list[float]], base: str) -> None:
    print(f"\n{title:12}{'geometric mean':>18}{'ratio':>8}{'total':>12}{'ratio':>8}")
    for solver, each in seconds.items():
        mean, total = statistics.geometric_mean(each), sum(each)
        mean_ratio = mean / statistics.geometric_mean(seconds[base])
        total_ratio = total / sum(seconds[base])
        print(f"{solver:12}{mean * 1e3:15.2f} ms{mean_ratio:8.2f}{total:10.2f} s{total_ratio:8.2f}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="may hold an expected.json with the objectives")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--primal", action="store_true", help="compare primal methods, no presolve")
    choice.add_argument(
        "--best-peer", action="store_true", help="compare with the best on each model"
    )
    parser.add_argument("--time-limit", type=float, default=120.0)
    parser.add_argument("--plot", type=Path, default=Path("build/profile.svg"))
    given = parser.parse_args()
    solvers: dict[str, Solver] = {
        name: functools.partial(solve, time_limit=given.time_limit, primal=given.primal)
        for name, solve in (("simplexd", peers.ours), ("HiGHS", peers.highs))
    }
    if given.best_peer:
        solvers["IPX"] = functools.partial(solvers["HiGHS"], method="ipx")
    if peers.clp_library() is None:
        print("CLP is left out: libClp is not installed (on Debian: apt-get install coinor-clp).")
    elif not given.primal:
        solvers["CLP"] = functools.partial(
            peers.clp, time_limit=given.time_limit, chooses_method=given.best_peer
        )
    if given.best_peer:  # the usual winners go first, so that the others are stopped sooner
        order = ("simplexd", "CLP", "IPX", "HiGHS")
        solvers = {name: solvers[name] for name in order if name in solvers}
    paths = sorted(given.folder.glob("*.mps*"))
    if not paths:
        parser.error(f"there are no MPS files in {given.folder}")
    answers = given.folder / "expected.json"
    known = json.loads(answers.read_text()) if answers.exists() else {}

    heads = "".join(f"{solver + ' ms':>12} {'pivots':>8} " for solver in solvers)
    warm_up()
    print(f"{'model':12}{heads}{'ratio':>9}")
    rows = []
    for path in paths:
        objective = known.get(path.name, {}).get("objective")
        rows.append(measure(path, solvers, objective, given.time_limit))
        print_row(rows[-1])
    seconds = {solver: [row.runs[solver].seconds for row in rows] for solver in solvers}
    base = "best peer" if given.best_peer else "HiGHS"
    shown = {"simplexd": seconds["simplexd"]} if given.best_peer else seconds
    print_summary("solving", shown | {base: [row.yardstick for row in rows]}, base)
    reading = {key: [row.reading[key] for row in rows] for key in rows[0].reading}
    print_summary("reading", reading, "HiGHS")
    worst = sorted(rows, key=ratio, reverse=True)[:10]
    print("\nworst ratios:", ", ".join(f"{row.name} {ratio(row):.2f}" for row in worst))
    for solver in solvers:
        if wrong := [row.name for row in rows if solver in row.wrong]:
            print(f"! {solver} missed the objective of: {', '.join(wrong)}")
        if losses := [r.name for r in rows if r.runs[solver].seconds < r.runs["simplexd"].seconds]:
            print(f"{solver} is faster on {len(losses)} of {len(rows)}: {', '.join(losses)}")
    solved = {
        solver: [
            math.inf if solver in row.wrong | row.stopped else row.runs[solver].seconds
            for row in rows
        ]
        for solver in solvers
    }
    plot_profile(solved, given.folder.name, given.plot)
    print(f"performance profile: {given.plot}")
    return int(any("simplexd" in row.wrong for row in rows))


if __name__ == "__main__":
    sys.exit(main())
