"""Runs `conflict` or `exact` on a folder of models. HiGHS is asked to confirm each conflict.

Where it does not, exact solves decide.
"""

import argparse
from fractions import Fraction
from pathlib import Path

import gmpy2

import simplexd
from tests.support.conflicts import doubts, doubts_in_rationals


def try_conflict(problem: simplexd.Problem, seconds: float) -> tuple[bool, str]:
    result = simplexd.solve(problem, conflict=True, time_limit=seconds)
    if (conflict := result.conflict) is None:
        return False, result.status
    found = doubts(problem, conflict) if conflict.irreducible else ["not called irreducible"]
    is_exact = bool(conflict.irreducible and found and not doubts_in_rationals(problem, conflict))
    size = f"{len(conflict.constraints):5} rows {len(conflict.variables):5} bounds"
    verdict = f"{len(found)} doubts {'that exact solves dispel' if is_exact else found[:1]}"
    return is_exact or not found, f"{result.stats.solve_seconds:6.2f} s {size} {verdict}"


def try_exact(problem: simplexd.Problem, seconds: float) -> tuple[bool, str]:
    result = simplexd.solve(problem, exact=True, time_limit=seconds)
    exact = result.exact
    if exact.proved and exact.objective is not None:
        gap = abs(Fraction(result.objective) - gmpy2.mpq(exact.objective))
        assert gap <= 1e-7 * (1 + abs(result.objective))
    return exact.proved, f"{result.stats.solve_seconds:6.2f} s {exact.status} {exact.pivots} pivots"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("option", choices=["conflict", "exact"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=60)
    given = parser.parse_args()
    attempt = try_conflict if given.option == "conflict" else try_exact
    paths = sorted(given.folder.glob("*.mps*"))
    failed = []
    for path in paths:
        holds, report = attempt(simplexd.read(path), given.time_limit)
        failed += [] if holds else [path.name.split(".")[0]]
        print(f"{path.name:18}{report}", flush=True)
    print(f"{len(paths) - len(failed)} of {len(paths)} hold; not: {', '.join(failed) or 'none'}")


if __name__ == "__main__":
    main()
