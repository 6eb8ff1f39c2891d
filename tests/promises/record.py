"""Record a release for test_promises.py: `python -m tests.promises.record NAME PYTHON`.

PYTHON is an interpreter that has the release installed. The folder NAME gets what the release
offers, a database of each kind that it wrote, and its own replies about the jobs in them.
"""

import gzip
import json
import sqlite3
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.cases import CASES, case_request, request_for
from tests.support.models import filling_basis
from tests.support.postgres import Postgres, query
from tests.support.server import Server, endless

HERE = Path(__file__).parent
KEY = "a key of the release"
ANALYSES = dict.fromkeys(["tableau", "ranging", "conflict", "alternative", "exact"], "true")
BAKERY = (HERE.parents[1] / "examples/bakery.lp").read_text()
NAMED = {"objective": {"br\u00f6d": 1}, "constraints": [{"terms": {"br\u00f6d": 2}, "lower": 3}]}
# What is left waiting, by idempotency key: its body, its query and its objective.
WAITING = {
    "packed": (gzip.compress(BAKERY.encode(), mtime=0), "ranging=true&priority=3", 1900),
    "wide": (BAKERY.encode("utf-16"), "", 1900),
    "named": (json.dumps({"problem": NAMED, "options": {"method": "primal"}}).encode(), "", 1.5),
}


def submit(server, key, body, query):
    return server.client.post(f"/v1/jobs?{query}", content=body, headers={"Idempotency-Key": key})


def fill(server):
    """Leave jobs in every state, by killing the server. Returns its replies about them."""
    server.client.headers["Authorization"] = f"Bearer {KEY}"
    names = ("plant", "plant-infeasible", "plant-unbounded")
    ended = [server.submit(case_request(f"textbook/{name}.json"), **ANALYSES) for name in names]
    ended.append(
        submit(server, "file", (CASES / "files/bound-forms.lp").read_bytes(), "").json()["id"]
    )
    problem, basis = filling_basis(15_000)
    ended.append(server.submit(request_for(problem, basis=basis)))  # fails at the memory cap
    server.job(ended[-1], wait=60)
    running = server.submit(endless(time_limit=1))
    server.wait_until_running(running)
    ended.append(server.submit(endless()))
    server.client.post(f"/v1/jobs/{ended[-1]}/cancel")
    waiting = {key: submit(server, key, *sent[:2]).json()["id"] for key, sent in WAITING.items()}
    replies = {
        "ended": [server.job(each) for each in ended],
        "running": running,
        "waiting": waiting,
    }
    server.kill()
    return replies


def main(name, python):
    target = HERE / name
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, Postgres() as postgres:
        file = Path(folder, "jobs.sqlite3")
        for kind, url in (("sqlite", f"sqlite:///{file}"), ("postgresql", postgres.new_database())):
            flags = (
                "--database",
                url,
                "--api-keys",
                KEY,
                "--workers",
                "1",
                "--memory-limit",
                "150MiB",
            )
            with Server(Path(folder), *flags, command=[python, "-m", "simplexd"]) as server:
                schema = server.client.get("/openapi.json").content
                replies = fill(server)
            replies["version"] = query(url, "SELECT version_num FROM simplexd_version")[0][0]
            (target / f"{kind}.json").write_text(json.dumps(replies) + "\n")
            # PostgreSQL's tables are left to the released migrations, as most are Procrastinate's.
            dump = sqlite3.connect(file).iterdump() if kind == "sqlite" else postgres.rows_of(url)
            (target / f"{kind}.sql").write_text("\n".join(dump) + "\n")
    surface = subprocess.check_output([python, "-P", HERE / "surface.py"], input=schema)
    (target / "surface.json").write_bytes(surface)


if __name__ == "__main__":
    main(*sys.argv[1:])
