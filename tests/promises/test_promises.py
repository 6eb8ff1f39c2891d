"""Programs keep working, and stored data keeps opening. Each folder here is a recorded release."""

import json
import sqlite3
from pathlib import Path

import psycopg
import pytest
import sqlalchemy
from alembic import command
from alembic.config import Config

import simplexd
from simplexd.jobs import migrations
from tests.promises.record import KEY, PIVOTS, WAITING, submit
from tests.promises.surface import facts
from tests.support.receiver import Receiver
from tests.support.schema import conforming
from tests.support.server import wait_for

RELEASES = [Path(__file__).with_name(name) for name in ("69d2f43", "ac5453b")]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


@each_release
def test_all_that_a_release_offered_is_still_offered(release, client):
    promised = set(json.loads((release / "surface.json").read_text()))
    assert len(promised) > 1000
    assert promised - set(facts(client.get("/openapi.json").json())) == set()


def restore(release, database, ending="", receiver=None):
    """Put a database of the release at this URL, and return its replies about what is in it."""
    kind = database.partition(":")[0]
    replies = json.loads((release / f"{kind}{ending}.json").read_text())
    dump = (release / f"{kind}{ending}.sql").read_text()
    if receiver is not None:
        dump = dump.replace(replies["receiver"], receiver.host)
    if kind == "sqlite":
        sqlite3.connect(database.removeprefix("sqlite:///")).executescript(dump).connection.close()
        return replies
    engine = sqlalchemy.create_engine(database.replace("://", "+psycopg://"))
    with engine.begin() as connection:
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(Path(migrations.__file__).parent))
        command.upgrade(config, replies["version"])
    engine.dispose()
    with psycopg.connect(database) as connection:
        connection.execute("SET session_replication_role = replica")  # the rows, without triggers
        connection.execute(dump)
    return replies


@each_release
def test_a_releases_database_opens_whole(release, database, start_server):
    replies = restore(release, database)
    flags = ("--api-keys", f"{KEY},another", "--keep-results-seconds", "1e9", "--workers", "1")
    server = start_server("--database", database, *flags)
    server.client.headers["Authorization"] = f"Bearer {KEY}"

    assert {job["state"] for job in replies["ended"]} == {"done", "failed", "cancelled"}
    with simplexd.Client(server.url, KEY) as typed:
        for job in replies["ended"]:
            assert conforming(server.client.get(f"/v1/jobs/{job['id']}"), "/v1/jobs/{id}") == job
            assert (typed.job(job["id"]).result is None) == (job["result"] is None)

    for key, (body, query, objective) in WAITING.items():
        job_id = replies["waiting"][key]
        assert server.job(job_id, wait=50)["result"]["objective"] == objective
        assert submit(server, key, body, query).json()["id"] == job_id
    resumed = server.job(replies["running"], wait=50)
    assert (resumed["attempts"], resumed["result"]["status"]) == (2, "time_limit")

    listed = server.client.get("/v1/jobs").json()["jobs"]
    assert len(listed) == len(replies["ended"]) + len(WAITING) + 1
    assert server.client.post("/v1/models", json={"problem": {"c": [1]}}).status_code == 201
    server.client.headers["Authorization"] = "Bearer another"
    assert server.client.get("/v1/jobs").json()["jobs"] == []


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda path: path.name)
def test_a_releases_models_checkpoints_and_callbacks_go_on(release, database, start_server):
    with Receiver() as receiver:
        replies = restore(release, database, "-kept", receiver)
        flags = ("--api-keys", KEY, "--keep-results-seconds", "1e9", "--workers", "2")
        server = start_server("--database", database, *flags, *receiver.flags)
        server.client.headers["Authorization"] = f"Bearer {KEY}"
        (posted,) = wait_for(receiver.taken)
    assert posted | {"result": None} == replies["called"] | {"result": None}

    paused = replies["paused"]
    first_report = wait_for(lambda: (server.job(paused)["progress"] or {}).get("iteration"))
    assert first_report > PIVOTS
    server.client.post(f"/v1/jobs/{paused}/cancel")

    for model in replies["models"]:
        route, request = (
            f"/v1/models/{model['head']['id']}",
            {"problem": {"model": model["head"]["id"]}},
        )
        assert server.client.get(route).json() == model["head"]
        assert server.client.post("/v1/convert", json=request).json()["problem"] == model["problem"]
        result = server.client.post("/v1/solve", json=request).json()
        assert result["stats"]["iterations"] == 0  # from the stored basis
        assert result | {"stats": None} == model["result"] | {"stats": None}
        changed = server.client.patch(route, json={"offset": 1}).json()
        assert changed["version"] == model["head"]["version"] + 1
