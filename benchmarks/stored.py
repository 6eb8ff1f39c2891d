"""What a stored model saves over HTTP, beside sending the model again with its basis.

Bodies are encoded beforehand and replies are parsed afterwards, so only the service is timed.
"""

import argparse
import http.client
import json
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np

import simplexd
from simplexd.formats.json.writer import problem_document
from tests.support.server import Server


def production_plan(products: int = 199, periods: int = 50) -> dict:
    """Products share a machine in each period, and can be stocked or bought in: 10,000 rows."""
    random = np.random.default_rng(0)
    objective, rows = {}, []
    hours = random.uniform(0.5, 2, products).round(2).tolist()
    for period in range(periods):
        for product in range(products):
            make, stock, buy = (f"{what}_{product}_{period}" for what in ("make", "stock", "buy"))
            costs = random.uniform([5, 0.1, 20], [10, 1, 30]).round(2).tolist()
            objective |= zip((make, stock, buy), costs, strict=True)
            terms = {make: 1, buy: 1, stock: -1} | (
                {f"stock_{product}_{period - 1}": 1} if period else {}
            )
            rows.append(
                {
                    "name": f"demand_{product}_{period}",
                    "terms": terms,
                    "equal": int(random.integers(20, 100)),
                }
            )
        terms = {f"make_{product}_{period}": hours[product] for product in range(products)}
        rows.append({"name": f"machine_{period}", "terms": terms, "upper": 75 * products})
    return {"objective": objective, "constraints": rows}


def few_changes(problem: simplexd.Problem, random: np.random.Generator) -> dict:
    """Three costs or three sides, each moved by up to a tenth."""
    factors = random.uniform(0.9, 1.1, 3)
    if random.random() < 0.5:
        columns = random.choice(np.flatnonzero(problem.cost), 3, replace=False)
        costs = (problem.cost[columns] * factors).round(3).tolist()
        return {"objective": dict(zip(map(problem.variable_name, columns), costs, strict=True))}
    rows = random.choice(problem.rows, 3, replace=False)
    sides = (
        (np.stack([problem.row_lower[rows], problem.row_upper[rows]]) * factors).round(3).T.tolist()
    )
    return {
        "constraints": [
            {"name": problem.constraint_name(row), "lower": lower, "upper": upper}
            for row, (lower, upper) in zip(rows, sides, strict=True)
        ]
    }


class Timer:
    def __init__(self, port: int) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port)

    def send(self, route: str, document: object, method: str = "POST") -> tuple[float, dict]:
        body = json.dumps(document).encode()
        self._connection.close()  # an idle one may have been closed by the service
        self._connection.connect()
        started = time.perf_counter()
        self._connection.request(method, f"/v1/{route}", body)
        reply = self._connection.getresponse().read()
        return time.perf_counter() - started, json.loads(reply)


def measure(timer: Timer, problem: simplexd.Problem, scenarios: int) -> None:
    random, small = np.random.default_rng(1), {"fields": ["objective"]}
    model = timer.send("models", {"problem": problem_document(problem)})[1]["id"]
    basis = timer.send("solve", {"problem": {"model": model}})[1]["basis"]

    def whole(changes: dict) -> dict:
        changed = simplexd.Model(problem)
        changed.change(changes)
        return {"problem": problem_document(changed.problem), "options": {"basis": basis}}

    def agree(first: dict, second: dict) -> None:
        assert first["status"] == second["status"]
        assert first["status"] != "optimal" or np.isclose(
            first["objective"], second["objective"], 1e-9
        )

    listed = [few_changes(problem, random) for _ in range(scenarios)]
    requests = [{"problem": {"model": model, "changes": each}, "options": small} for each in listed]
    again = [timer.send("solve", whole(each)) for each in listed[:15]]
    stored = [timer.send("solve", each) for each in requests[:200]]
    for (_, first), (_, second) in zip(again, stored, strict=False):
        agree(first, second)
    seconds, replies = timer.send("batch", {"requests": requests})
    # A thousand whole models pass the limit on a body, so a batch of 30 stands for them.
    some, wholes = timer.send(
        "batch",
        {"requests": [whole(each) | {"options": {"basis": basis} | small} for each in listed[:30]]},
    )
    for first, second in zip(wholes["results"], replies["results"], strict=False):
        agree(first, second)
    patched = [
        timer.send(f"models/{model}", each, "PATCH")[0]
        + timer.send("solve", {"problem": {"model": model}, "options": small})[0]
        for each in listed[:200]
    ]
    slow = statistics.median(taken for taken, _ in again)
    print(f"{problem.rows:,} rows and {problem.columns:,} columns")
    print(f"sent again with its basis: {slow * 1e3:.0f} ms")
    for name, times in (
        ("changes in the request", [taken for taken, _ in stored]),
        ("PATCH, then solve", patched),
    ):
        fast = statistics.median(times)
        print(f"{name}: {fast * 1e3:.2f} ms, {slow / fast:.0f} times as fast")
    gain = some / 30 * scenarios / seconds
    print(f"{scenarios:,} scenarios: {seconds:.2f} s, {gain:.0f} times as fast as whole models")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, nargs="?", help="a file; by default a production plan")
    parser.add_argument("--scenarios", type=int, default=1000)
    parser.add_argument("--database", help="by default a new SQLite file")
    given = parser.parse_args()
    problem = (
        simplexd.read(given.model) if given.model else simplexd.Model(production_plan()).problem
    )
    database = ("--database", given.database) if given.database else ()
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder), *database) as server:
        measure(Timer(server.port), problem, given.scenarios)


if __name__ == "__main__":
    main()
