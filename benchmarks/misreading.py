"""Count the texts that are misread: generated files beside their own tools, and damaged models."""

import argparse
import itertools
import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path

from tests.support.texts import damaged, files

COUNTS = {"lp_solve": 5000, "lp": 5000, "typed": 20_000}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=list(COUNTS))
    parser.add_argument("--first-seed", type=int, default=0)
    given = parser.parse_args()
    misread = []
    with tempfile.TemporaryDirectory() as folder:
        for kind in given.kinds:
            judge = partial(files.judge, kind, folder=Path(folder))
            outcomes: Counter[str] = Counter()
            for seed in itertools.count(given.first_seed):
                outcome = damaged.judge(seed) if kind == "typed" else judge(seed)
                outcomes[outcome] += 1
                misread += [f"{kind} {seed}"] * (outcome == "misread")
                if outcomes.total() - outcomes["moot"] == COUNTS[kind]:
                    break
            print(f"{kind}: {dict(outcomes)}", flush=True)
    print("Misread seeds:", ", ".join(misread[:20]) or "none")
    return int(bool(misread))


if __name__ == "__main__":
    sys.exit(main())
