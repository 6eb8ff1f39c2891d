"""Counts pivots from the old basis and from scratch, after right-hand sides have moved a little."""

import argparse
import math
import statistics
import sys
from pathlib import Path

import simplexd
from tests.support.models import with_moved_sides


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    shares = []
    for path in sorted(parser.parse_args().folder.glob("*.mps*")):
        problem = simplexd.read(path)
        moved = with_moved_sides(problem, seed=1)
        cold = simplexd.solve(moved)
        warm = simplexd.solve(moved, basis=simplexd.solve(problem).basis)
        print(f"{path.name:20}{cold.status:12}{cold.stats.iterations:8}{warm.stats.iterations:8}")
        objectives = (warm.objective or 0.0, cold.objective or 0.0)
        if warm.status != cold.status or not math.isclose(*objectives, rel_tol=1e-6, abs_tol=1e-6):
            print("The warm and the cold solve disagree.")
            return 1
        shares.append(warm.stats.iterations / max(cold.stats.iterations, 1))
    print(f"warm over cold pivots: median {statistics.median(shares):.3f}", end=", ")
    print(f"mean {statistics.mean(shares):.3f}, worst {max(shares):.3f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
