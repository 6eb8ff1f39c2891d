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
from tests.promises.record import KEY, WAITING, submit
from tests.promises.surface import facts
from tests.support.schema import conforming

RELEASES = [Path(__file__).with_name(name) for name in ("69d2f43",)]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


@each_release
def test_all_that_a_release_offered_is_still_offered(release, client):
    promised = set(json.loads((release / "surface.json").read_text()))
    assert len(promised) > 1000
    assert promised - set(facts(client.get("/openapi.json").json())) == set()


def restore(release, database):
    """Put the release's database at this URL, and return its replies about the jobs in it."""
    kind = database.partition(":")[0]
    replies = json.loads((release / f"{kind}.json").read_text())
    dump = (release / f"{kind}.sql").read_text()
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
