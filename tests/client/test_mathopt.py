import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.schema import conforming

ROUTE = "/v1/mathopt:solveMathOptModel"
ONE = {"ids": ["7"], "lower_bounds": ["-Infinity"], "upper_bounds": [2]}


def test_or_tools_unmodified_client(start_server):
    server = start_server("--workers", "1", "--api-keys", "sesame")
    command = [sys.executable, Path(__file__).with_name("mathopt_checks.py"), server.url + ROUTE]
    environment = os.environ | {"no_proxy": "127.0.0.1"}
    run = subprocess.run(command, capture_output=True, text=True, timeout=120, env=environment)
    assert run.stdout == "all checks passed\n", run.stderr


def test_snake_case_is_read_too(client):
    objective = {"maximize": True, "linear_coefficients": {"ids": [7], "values": [3]}}
    reply = client.post(ROUTE, json={"model": {"variables": ONE, "objective": objective}})
    primal = conforming(reply)["result"]["solutions"][0]["primalSolution"]
    assert (primal["objectiveValue"], primal["variableValues"]["ids"]) == (6, ["7"])


@pytest.mark.parametrize(
    ("model", "complaint"),
    [
        ({"variables": ONE | {"ids": [1, 1]}}, "different ids"),
        ({"variables": ONE | {"upper_bounds": ["NaN"]}}, "NaN"),
        ({"objective": {"linearCoefficients": {"ids": [3], "values": [1]}}}, "id 3"),
        ({"sos1Constraints": {"0": {}}}, "sos1Constraints"),
        ({"varables": {}}, "varables"),
    ],
)
def test_errors_have_googles_shape(client, model, complaint):
    error = conforming(client.post(ROUTE, json={"model": model}))["error"]
    assert (error["code"], error["status"]) == (400, "INVALID_ARGUMENT")
    assert complaint in error["message"]
