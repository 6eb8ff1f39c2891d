"""Stored models, on real servers and both databases."""

import json
from concurrent.futures import ThreadPoolExecutor

import simplexd
from tests.support.cases import request_for
from tests.support.editing import Mirror
from tests.support.models import BAKERY, OVERBOOKED, hard_problem, random_problem
from tests.support.reading import assert_same_numbers
from tests.support.schema import conforming, problem_of
from tests.support.server import endless, wait_for

ONE = "/v1/models/{id}"


def store(client, problem=BAKERY, **sending):
    reply = client.post("/v1/models", json={"problem": problem}, **sending)
    assert reply.status_code == 201, reply.text
    return reply.json()["id"]


def solve(client, model, changes=None, headers=None, **options):
    request = {"problem": {"model": model, "changes": changes}, "options": options}
    return client.post("/v1/solve", json=request, headers=headers)


def test_a_model_is_stored_described_changed_and_forgotten(client):
    reply = client.post("/v1/models", json={"problem": BAKERY, "options": {"seed": 1}})
    first, route = conforming(reply), reply.headers["location"]
    assert [first[name] for name in ("version", "name", "rows", "columns", "nonzeros")] == [
        1,
        "bakery",
        1,
        2,
        2,
    ]
    assert "Options are not stored" in first.pop("warnings")[0] and reply.headers["etag"] == '"1"'
    assert (
        conforming(client.get(route), ONE)
        == first
        == conforming(client.get("/v1/models"))["models"][0]
    )
    changes = {"name": "a\0b", "variables": ["pie"], "objective": {"cake": 7}}
    second = conforming(client.patch(route, json=changes), ONE)
    assert (second["version"], second["name"], second["columns"]) == (2, "a\0b", 3)
    assert conforming(solve(client, first["id"]))["solution"] == {
        "bread": 100,
        "cake": 300,
        "pie": 0,
    }
    assert client.delete(route).status_code == 204
    for reply in (
        client.get(route),
        client.delete(route),
        client.patch(route, json={}),
        solve(client, first["id"]),
    ):
        problem_of(reply, 404, "not-found")


def test_a_model_is_stored_from_a_file_or_from_another(client):
    text = "Maximize\n 3 x + 2 y\nSubject To\n both: x + y <= 4\nEnd\n"
    model = client.post("/v1/models", files={"model": text}).json()["id"]
    copy = store(client, {"model": model, "changes": {"objective": {"y": 5}}})
    assert [solve(client, each).json()["objective"] for each in (model, copy)] == [12, 20]


def test_changes_in_a_request_hold_for_it_alone(client):
    model = store(client)
    scenarios = [
        {"objective": {"cake": 7}},
        {"objective": {"tart": 1}},
        {"remove": {"variables": ["cake"]}},
        None,
    ]
    requests = [{"problem": {"model": model, "changes": changes}} for changes in scenarios]
    requests.append({"problem": {"model": "0" * 32}})
    results = conforming(client.post("/v1/batch?fields=objective", json={"requests": requests}))[
        "results"
    ]
    assert [each.get("objective") for each in results] == [2200, None, 200, 1900, None]
    assert results[0].keys() == {"status", "message", "warnings", "objective"}
    assert results[1]["error"]["errors"][0]["location"] == "problem.changes.objective.tart"
    assert results[4]["error"]["status"] == 404
    assert "7 cake" in client.post("/v1/convert?to=lp", json=requests[0]).text
    assert client.get(f"/v1/models/{model}").json()["version"] == 1


def test_a_bad_or_stale_change_changes_nothing(client):
    model = store(client)
    route, good = f"/v1/models/{model}", {"objective": {"cake": 7}}
    refused = problem_of(
        client.patch(route, json=good | {"bounds": {"y": [0, 1]}}), 422, "invalid-model"
    )
    assert refused["errors"][0]["location"] == "bounds.y"
    problem_of(client.patch(route, content="{"), 400, "unreadable")
    problem_of(client.patch(route, json=[good]), 422, "invalid-model")
    for tag in ('"2"', '"x"', "0"):
        problem_of(client.patch(route, json=good, headers={"If-Match": tag}), 412, "stale-version")
    problem_of(client.delete(route, headers={"If-Match": '"2"'}), 412, "stale-version")
    stale = client.post("/v1/solve", json={"problem": {"model": model, "version": 2}})
    problem_of(stale, 412, "stale-version")
    assert solve(client, model).json()["objective"] == 1900
    for version, tag in enumerate(['"1"', "2", '"9", W/"3"', "*"], 2):
        assert (
            client.patch(route, json=good, headers={"If-Match": tag}).json()["version"] == version
        )


def test_a_change_larger_than_the_model_is_taken(client):
    model = store(client)
    rows = [{"terms": {"cake": 1, "bread": k}, "upper": 250 + k} for k in range(5000)]
    assert client.patch(f"/v1/models/{model}", json={"constraints": rows}).json()["rows"] == 5001
    again = solve(client, model, {"constraints": rows}, fields=["objective"])
    assert again.json()["objective"] == 1501


def test_analyses_are_written_as_the_schema_says(client):
    sweep = json.dumps({"constraints": {"oven": 1}, "from": 0, "to": 100})
    query = {"repair": "true", "conflict": "true", "sweep": sweep}
    result = conforming(
        client.post(
            "/v1/solve", params=query, json={"problem": {"model": store(client, OVERBOOKED)}}
        )
    )
    assert result["repair"]["solution"] == {"bread": 100, "cake": 160}
    assert result["conflict"]["amounts"][0] == {
        "of": "constraint",
        "name": "oven",
        "side": "upper",
        "has": 420,
        "needs": 460,
    }
    assert result["sweep"]["points"] == [
        {"t": 40, "objective": 1180},
        {"t": 100, "objective": 1360},
    ]


def test_no_key_reaches_another_keys_model_and_each_has_its_limits(start_server):
    limits = "--max-models", "2", "--max-model-bytes", "2KB"
    client = start_server("--workers", "1", "--api-keys", "mine,yours", *limits).client
    mine, yours = ({"Authorization": f"Bearer {key}"} for key in ("mine", "yours"))
    model = store(client, headers=mine)
    route, named = f"/v1/models/{model}", {"problem": {"model": model}}
    assert solve(client, model, headers=mine).status_code == 200  # so that it is hot
    for reply in (
        *(
            client.request(method, route, json={}, headers=yours)
            for method in ("GET", "PATCH", "DELETE")
        ),
        *(
            client.post(f"/v1/{each}", json=named, headers=yours)
            for each in ("solve", "jobs", "convert", "models")
        ),
    ):
        problem_of(reply, 404, "not-found")
    batch = client.post("/v1/batch", json={"requests": [named]}, headers=yours).json()
    assert batch["results"][0]["error"]["status"] == 404
    assert client.get("/v1/models", headers=yours).json()["models"] == []

    newer = store(client, headers=mine)
    assert (
        "At most 2"
        in problem_of(client.post("/v1/models", json=named, headers=mine), 413, "too-large")[
            "detail"
        ]
    )
    page = client.get("/v1/models?limit=1", headers=mine).json()
    rest = client.get("/v1/models", params={"cursor": page["next_cursor"]}, headers=mine).json()
    assert [each["id"] for each in page["models"] + rest["models"]] == [newer, model]
    grown = {"variables": [f"v{k}" for k in range(100)]}
    problem_of(client.patch(route, json=grown, headers=mine), 413, "too-large")
    problem_of(
        client.post("/v1/models", json={"problem": {"c": [0] * 100}}, headers=yours),
        413,
        "too-large",
    )
    assert store(client, headers=yours)


def test_models_versions_bases_and_jobs_survive_a_kill(start_server, database):
    server = start_server("--workers", "1", "--database", database)
    client, problem = server.client, random_problem(3, "boxed")
    edited, mirror = store(client, request_for(problem)["problem"]), Mirror(problem, 1)
    for _ in range(130):  # past a new snapshot
        assert client.patch(f"/v1/models/{edited}", json=mirror.edit()).status_code == 200
    hard = store(client, request_for(hard_problem(150))["problem"])
    cold = solve(client, hard).json()
    bakery, blocker = store(client), server.submit(endless())
    job = server.submit({"problem": {"model": bakery, "changes": {"objective": {"cake": 7}}}})
    client.patch(f"/v1/models/{bakery}", json={"offset": 1})
    client.delete(f"/v1/models/{bakery}")
    server.kill()
    server.start()
    client.post(f"/v1/jobs/{blocker}/cancel")
    assert client.get(f"/v1/models/{edited}").json()["version"] == 131
    stored = simplexd.Model(client.post("/v1/convert", json={"problem": {"model": edited}}).json())
    assert_same_numbers(stored.problem, mirror.problem())
    warm = solve(client, hard).json()
    assert warm["stats"]["iterations"] == 0 < cold["stats"]["iterations"]
    assert server.job(job, wait=30)["result"]["objective"] == 2200


def test_a_job_is_found_by_its_idempotency_key_after_its_model_has_gone(server):
    request, key = {"problem": {"model": store(server.client)}}, {"Idempotency-Key": "gone"}
    job = server.submit(request, key)
    server.client.delete(f"/v1/models/{request['problem']['model']}")
    assert server.submit(request, key) == job


def test_a_job_starts_from_the_basis_of_the_one_before(server):
    request = {
        "problem": {"model": store(server.client, request_for(hard_problem(100))["problem"])}
    }
    assert server.job(server.submit(request), wait=30)["result"]["stats"]["iterations"] > 0
    other = {"problem": request["problem"] | {"changes": {"offset": 1}}}
    wait_for(
        lambda: server.job(server.submit(other), wait=30)["result"]["stats"]["iterations"] == 0, 5
    )


def test_two_replicas_lose_no_change_and_use_no_stale_version(start_server, database):
    servers = [start_server("--workers", "1", "--database", database, wait=False) for _ in range(2)]
    wait_for(lambda: all(server.is_ready() for server in servers), 60)
    model = store(servers[0].client, {"sense": "max", "objective": {"first": 0}})

    def change_then_solve_elsewhere(number):
        here, there = (servers[(number + k) % 2].client for k in range(2))
        name = f"v{number}"
        changes = {"variables": [name], "objective": {name: 1}, "bounds": {name: [0, 1]}}
        version = here.patch(f"/v1/models/{model}", json=changes).json()["version"]
        result = solve(there, model).json()
        assert result["solution"][name] == 1 and result["objective"] >= version - 1
        return version

    with ThreadPoolExecutor(6) as threads:
        versions = sorted(threads.map(change_then_solve_elsewhere, range(120)))
    assert versions == list(range(2, 122))
    assert [solve(server.client, model).json()["objective"] for server in servers] == [120, 120]

    def change_at_that_version(server):
        return server.client.patch(
            f"/v1/models/{model}", json={}, headers={"If-Match": '"121"'}
        ).status_code

    with ThreadPoolExecutor(4) as threads:
        assert sorted(threads.map(change_at_that_version, servers * 2)) == [200, 412, 412, 412]
