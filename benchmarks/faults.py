"""Runs jobs through a seeded storm of SIGKILLs and database crashes, and audits every outcome."""

import argparse
import tempfile
import time
from pathlib import Path

from tests.support.chaos import Storm
from tests.support.postgres import Postgres


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=150, help="on each database")
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    with Postgres() as postgres:
        for name, database in (("SQLite", None), ("PostgreSQL", postgres)):
            with tempfile.TemporaryDirectory() as folder:
                started = time.monotonic()
                report = Storm(Path(folder), database, given.seed).run(given.kills)
                print(f"{name}: passed in {time.monotonic() - started:.0f} s; {report}", flush=True)


if __name__ == "__main__":
    main()
