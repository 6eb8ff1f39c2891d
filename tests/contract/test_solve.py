"""POST /v1/solve on a real server, held to the committed schema."""

import bz2
import gzip
import json

import pytest

from simplexd.api.schema import examples
from simplexd.api.schema.export import schema_text
from tests.support.cases import case_request, cases
from tests.support.schema import SCHEMA_PATH, conforming, problem_of, validate
from tests.support.server import TINY, endless


def test_the_committed_schema_is_current():
    assert SCHEMA_PATH.read_text() == schema_text(), "run `make openapi`"


def test_the_served_schema_is_the_committed_one(client):
    assert client.get("/openapi.json").json() == json.loads(SCHEMA_PATH.read_text())


@pytest.mark.parametrize(("path", "expected"), cases("textbook", "solver", "precision"))
def test_known_answers(client, path, expected):
    result = conforming(client.post("/v1/solve", content=path.read_bytes()))
    assert result["status"] == expected["status"]
    assert result["objective"] == pytest.approx(expected["objective"])


@pytest.mark.parametrize("name", examples.REQUESTS)
def test_the_schemas_examples_are_valid_and_solve(client, name):
    request = examples.REQUESTS[name]["value"]
    validate(request, {"$ref": "#/components/schemas/SolveRequest"})
    assert conforming(client.post("/v1/solve", json=request))["status"] == "optimal"


def test_the_example_result_is_what_the_service_says(client):
    result = client.post("/v1/solve", json=examples.REQUESTS["named"]["value"]).json()
    assert result | {"stats": None} == examples.RESULT | {"stats": None}


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress])
def test_a_model_file_takes_its_options_from_the_query(client, pack):
    reply = client.post(
        "/v1/solve?pivot_rule=bland&trace=true",
        content=pack(examples.MPS.encode()),
        headers={"Content-Type": "application/x-www-form-urlencoded"},
    )
    result = conforming(reply)
    assert result["solution"] == {"barley": 8, "soy": 5}
    assert result["stats"]["pivot_rule"] == "bland"
    assert result["trace"]["steps"][0]["entering"] == "barley"


def test_a_returned_basis_starts_the_next_solve(client):
    request = case_request("textbook/four-paths-dantzig.json")
    request["options"] = {"basis": client.post("/v1/solve", json=request).json()["basis"]}
    assert client.post("/v1/solve", json=request).json()["stats"]["iterations"] == 0


def test_a_time_limit_is_an_outcome_not_an_error(client):
    result = conforming(client.post("/v1/solve", json=endless(time_limit=0.2)))
    assert (result["status"], result["objective"]) == ("time_limit", 0)


@pytest.mark.parametrize(
    ("body", "query", "status", "kind", "location"),
    [
        (b"", "", 400, "unreadable", None),
        (b'{"problem":\n {', "", 400, "unreadable", "line 2"),
        (gzip.compress(b"NAME x")[:-6], "", 400, "unreadable", None),
        (b'{"problem": {"c": [1, "2"]}}', "", 422, "invalid-model", "problem.c[1]"),
        (b"NAME\nROWS\n N a\nCOLUMNS\n x b 1\nENDATA", "", 422, "invalid-model", "line 5"),
        (b'{"problem": {"c": [1]}}', "trace=maybe", 422, "invalid-option", "options.trace"),
        (b'{"problem": {"c": [1]}}', "time_limit=601", 413, "too-large", "options.time_limit"),
    ],
)
def test_errors_are_problem_json(client, body, query, status, kind, location):
    reply = client.post(f"/v1/solve?{query}", content=body)
    problem = problem_of(reply, status, kind)
    assert conforming(reply)["detail"]
    assert [error["location"] for error in problem.get("errors", [])] == [location][
        : bool(location)
    ]


def test_routing_errors_are_problem_json(client):
    problem_of(client.post("/v1/solver", json=TINY), 404, "not-found")
    reply = client.get("/v1/solve")
    problem_of(reply, 405, "wrong-method")
    assert reply.headers["allow"] == "POST"


@pytest.mark.parametrize("route", ["/healthz", "/readyz"])
def test_health(client, route):
    assert conforming(client.get(route)) == {"status": "ok"}


@pytest.mark.parametrize(
    ("request_part", "hint"),
    [
        ({"options": {"sensitivity": True}}, "did you mean 'ranging'"),
        ({"options": {"iis": True}}, "did you mean 'conflict'"),
        ({"options": {"time_limit": 1e6}}, "/v1/jobs"),
        ({"problem": {"bounds": {"x": {"lower": 0, "upper": 1}}}}, "[lower, upper]"),
    ],
)
def test_another_tools_habit_gets_a_hint(client, request_part, hint):
    reply = client.post("/v1/solve", json={"problem": {"c": [1]}} | request_part)
    assert hint in reply.json()["detail"]
