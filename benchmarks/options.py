"""What an option does to the time and the work of each model, beside the defaults.

For example `presolve=false` or `threads=2`. Runs with and without the option take turns, and the
quickest of each kind counts.
"""

import argparse
import json
import statistics
from functools import partial
from operator import attrgetter
from pathlib import Path

import simplexd
from benchmarks.peers import warm_up


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("option", help="NAME=VALUE, with the value in JSON")
    parser.add_argument("models", type=Path, nargs="+", help="MPS files, or folders of them")
    parser.add_argument("--time-limit", type=float, default=20.0)
    parser.add_argument("--over", type=float, default=0.0, help="skip models of fewer seconds")
    parser.add_argument("--runs", type=int, default=3, help="of each kind")
    given = parser.parse_args()
    name, value = given.option.split("=")
    paths = [each for path in given.models for each in sorted(path.glob("*.mps*")) or [path]]
    warm_up()
    print(f"{'model':24}{'default s':>10}{'option s':>10}{'speed-up':>10}{'work':>8}")
    gains = []
    for path in paths:
        problem = simplexd.read(path, relax_integrality=True)
        solve = partial(simplexd.solve, problem, time_limit=given.time_limit)
        pairs = []
        for _ in range(given.runs):
            usual = solve().stats
            if usual.solve_seconds < given.over:
                break
            pairs.append((usual, solve(**{name: json.loads(value)}).stats))
        if len(pairs) < given.runs:
            continue
        usual, other = (
            min(runs, key=attrgetter("solve_seconds")) for runs in zip(*pairs, strict=True)
        )
        gains.append(usual.solve_seconds / other.solve_seconds)
        times = f"{usual.solve_seconds:10.3f}{other.solve_seconds:10.3f}{gains[-1]:10.2f}"
        print(
            f"{path.name.split('.mps')[0][:24]:24}{times}{other.work / usual.work:8.2f}", flush=True
        )
    print(f"geometric mean of the speed-up on {len(gains)}: {statistics.geometric_mean(gains):.2f}")


if __name__ == "__main__":
    main()
