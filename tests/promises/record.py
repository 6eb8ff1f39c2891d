"""Record a release for test_promises.py: `python -m tests.promises.record NAME PYTHON`.

PYTHON is an interpreter that has the release installed. The folder NAME gets what the release
offers, two databases of each kind that it wrote, and its own replies about what they hold. One has
jobs in every state. The other, `-kept`, has stored models, a checkpoint and an unsent callback.
"""

import gzip
import itertools
import json
import sqlite3
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.cases import CASES, case_request, request_for
from tests.support.models import filling_basis
from tests.support.postgres import Postgres, query
from tests.support.receiver import Receiver
from tests.support.server import TINY, Server, endless, wait_for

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
# The stored models, each with its changes. The last has so many that a new snapshot is written.
MODELS = [
    (BAKERY, [{"variables": ["p\u00e4j"], "objective": {"p\u00e4j": -1, "cake": 7}}]),
    (json.dumps({"problem": NAMED}), []),
    (json.dumps(TINY), [{"offset": step} for step in range(102)]),
]
SIDES = 23
PIVOTS = 3_000_000  # before the checkpoint; far more than a fresh start has by its first report


def cube(sides):
    """Klee and Minty's cube, on which Dantzig's rule visits all 2^sides corners."""
    rows = [
        [2.0 ** (i - j + 1) for j in range(i)] + [1] + [0] * (sides - i - 1) for i in range(sides)
    ]
    costs, limits = (
        [-(2.0**j) for j in reversed(range(sides))],
        [5.0**i for i in range(1, sides + 1)],
    )
    options = {"method": "primal", "pivot_rule": "dantzig", "presolve": False, "scaling": False}
    return {"problem": {"c": costs, "A_ub": rows, "b_ub": limits}, "options": options}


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


def fill_with_what_is_kept(server, url, receiver):
    """Leave stored models, a job's checkpoint and a callback. Returns the server's replies."""
    server.client.headers["Authorization"] = f"Bearer {KEY}"
    models = []
    for body, changes in MODELS:
        route = server.client.post("/v1/models", content=body).headers["location"]
        for each in changes:
            server.client.patch(route, json=each).raise_for_status()
        request = {"problem": {"model": route.rpartition("/")[2]}}
        result = server.client.post("/v1/solve", json=request).json()
        converted = server.client.post("/v1/convert", json=request).json()
        head = server.client.get(route).json()
        models.append({"head": head, "result": result, "problem": converted["problem"]})
    called = server.submit(TINY, callback=receiver.url)
    wait_for(lambda: receiver.calls)
    paused = server.submit(cube(SIDES))
    wait_for(lambda: (server.job(paused)["progress"] or {}).get("iteration", 0) > PIVOTS)
    replies = {"models": models, "called": server.job(called), "paused": paused}
    server.terminate()
    assert query(url, "SELECT 1 FROM simplexd_checkpoints")
    return replies | {"receiver": receiver.host}


def main(name, python):
    target = HERE / name
    target.mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as folder,
        Postgres() as postgres,
        Receiver(itertools.repeat(503)) as receiver,
    ):
        for kind, ending in itertools.product(["sqlite", "postgresql"], ["", "-kept"]):
            file = Path(folder, f"jobs{ending}.sqlite3")
            url = f"sqlite:///{file}" if kind == "sqlite" else postgres.new_database()
            flags = ["--database", url, "--api-keys", KEY, "--workers", "1"]
            flags += receiver.flags if ending else ["--memory-limit", "150MiB"]
            receiver.calls.clear()
            with Server(Path(folder), *flags, command=[python, "-m", "simplexd"]) as server:
                schema = server.client.get("/openapi.json").content
                replies = fill_with_what_is_kept(server, url, receiver) if ending else fill(server)
            replies["version"] = query(url, "SELECT version_num FROM simplexd_version")[0][0]
            (target / f"{kind}{ending}.json").write_text(json.dumps(replies) + "\n")
            # PostgreSQL's tables are left to the released migrations, as most are Procrastinate's.
            dump = sqlite3.connect(file).iterdump() if kind == "sqlite" else postgres.rows_of(url)
            (target / f"{kind}{ending}.sql").write_text("\n".join(dump) + "\n")
    surface = subprocess.check_output([python, "-P", HERE / "surface.py"], input=schema)
    (target / "surface.json").write_bytes(surface)


if __name__ == "__main__":
    main(*sys.argv[1:])
