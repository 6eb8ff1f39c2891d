"""Feeds a reader mutated input. Inputs that crash it, or hang it, are saved under build/fuzz."""

import argparse
import signal
import sys
import time
import traceback
from pathlib import Path

from tests.support.fuzzing import READERS, exercise, mutations

HANG_SECONDS = 20


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reader", choices=READERS)
    parser.add_argument("--seconds", type=float, default=600, help="of processor time")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    folder = Path("build/fuzz")
    folder.mkdir(parents=True, exist_ok=True)
    unraisable: list[BaseException] = []  # how a bounds check fails inside `noexcept` code
    sys.unraisablehook = lambda report: unraisable.append(report.exc_value)
    faults: set[str] = set()
    tried = accepted = 0
    deadline = time.process_time() + given.seconds
    with (folder / f"{given.reader}-last").open("wb", buffering=0) as last:
        for tried, data in enumerate(mutations(given.reader, given.seed), 1):
            last.seek(0)
            last.truncate(last.write(data))
            signal.setitimer(signal.ITIMER_VIRTUAL, HANG_SECONDS)  # unhandled, so it ends the run
            try:
                accepted += exercise(given.reader, data)
                if unraisable:
                    raise unraisable.pop()
            except Exception as error:
                place = f"{type(error).__name__} at {traceback.extract_tb(error.__traceback__)[-1]}"
                if place not in faults:
                    faults.add(place)
                    (folder / f"{given.reader}-{tried}").write_bytes(data)
                    print(f"input {tried}: {place}: {error}", flush=True)
            if time.process_time() > deadline:
                break
    print(f"{given.reader}: {tried:,} inputs, {accepted:,} read, {len(faults)} kinds of fault")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
