"""What the service says about how it read a model."""

import pytest

from tests.support.schema import conforming

TYPED = "max x\nwood: x + y <= 4"


def test_the_format_is_in_each_kind_of_result(client):
    assert conforming(client.post("/v1/solve", content=TYPED))["stats"]["format"] == "algebra"
    job = client.post("/v1/jobs", content=TYPED).json()
    done = client.get(f"/v1/jobs/{job['id']}", params={"wait": 30}).json()
    assert done["result"]["stats"]["format"] == "algebra"
    model = client.post("/v1/models", content=TYPED).json()["id"]
    client.patch(f"/v1/models/{model}", json={"variables": ["w"], "objective": {"w": -1}})
    stored = client.post("/v1/solve", json={"problem": {"model": model}}).json()
    assert stored["stats"]["format"] == "algebra"
    client.delete(f"/v1/models/{model}")
    client.delete(f"/v1/jobs/{job['id']}")


def test_a_conversion_gives_positions_on_request(client):
    reply = client.post("/v1/convert?positions=true", content=TYPED)
    place = {"line": 2, "column": 16, "length": 1}
    positions = {"constraints": {"wood": {"upper": place}}, "variables": {}}
    assert conforming(reply)["origin"] == {"format": "algebra", "positions": positions}
    assert client.post("/v1/solve", content=reply.content).json()["objective"] == 4
    assert client.post("/v1/convert?positions=true&to=lp", content=TYPED).status_code == 422


@pytest.mark.parametrize(
    "problem", [{"c": [-1], "bounds": [0, 4]}, {"format": "lp", "text": TYPED}]
)
def test_an_optional_field_that_is_null_is_absent(client, problem):
    nulls = dict.fromkeys(["offset", "sense", "name", "model", "objective"])
    options = {"method": None, "seed": None, "basis": {"variables": None}}
    reply = client.post("/v1/solve", json={"problem": nulls | problem, "options": options})
    assert abs(reply.json()["objective"]) == 4


def test_a_tiny_text_that_stands_for_many_names_is_solved_in_the_pool(client):
    result = client.post("/v1/solve", content="min x1\nx1, ..., x1000 >= 1").json()
    assert (result["objective"], len(result["solution"])) == (1, 1000)
