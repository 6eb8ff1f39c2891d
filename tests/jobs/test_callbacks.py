"""Signed callbacks, to receivers on loopback."""

import itertools
import socket

import pytest

import simplexd
from simplexd.operations.settings import Settings
from simplexd.operations.webhook_hosts import WebhookHosts
from tests.support.postgres import query
from tests.support.receiver import Receiver
from tests.support.schema import problem_of
from tests.support.server import TINY, endless, wait_for


def test_every_end_is_posted_signed_and_tried_again_without_following_redirects(
    start_server, database
):
    with Receiver([307, 500]) as receiver:
        server = start_server("--database", database, "--workers", "1", *receiver.flags)
        with simplexd.Client(server.url) as client:
            job_id = client.submit(TINY, callback=f"{receiver.url}?token=hunter2").id
        (posted,) = wait_for(receiver.taken)
        assert {call[:2] for call in receiver.calls} == {("/ended?token=hunter2", f"msg_{job_id}")}
        assert len(receiver.calls) == 3
        assert posted | {"result": None} == server.job(job_id) | {"result": None}
        assert "result" not in posted and posted["state"] == "done"

        cancelled = server.submit(endless(), callback=receiver.url)
        server.client.post(f"/v1/jobs/{cancelled}/cancel")
        server.client.delete(f"/v1/jobs/{cancelled}")
        wait_for(lambda: len(receiver.taken()) == 2)
        assert receiver.taken()[1]["state"] == "cancelled"
        wait_for(lambda: not query(database, "SELECT 1 FROM simplexd_callbacks"))
        assert "hunter2" not in server.log()


def test_a_callback_survives_a_kill_and_goes_only_to_a_host_that_is_still_listed(
    start_server, tmp_path
):
    database = f"sqlite:///{tmp_path}/jobs.sqlite3"
    with Receiver(itertools.repeat(503)) as receiver, Receiver() as other:
        server = start_server("--database", database, "--workers", "1", *receiver.flags)
        job_id = server.submit(TINY, callback=receiver.url)
        wait_for(lambda: receiver.calls)
        server.kill()
        receiver.statuses = iter(())
        query(database, "UPDATE simplexd_callbacks SET due_at = 0")
        unlisted = start_server("--database", database, "--workers", "1", *other.flags)
        wait_for(lambda: unlisted.metric('simplexd_callbacks_total{outcome="failed"}'))
        unlisted.kill()
        assert not receiver.taken() and not other.calls
        server.start()
        assert wait_for(receiver.taken)[0]["id"] == job_id


def test_a_receiver_that_hangs_holds_up_no_other_on_its_host(start_server):
    with Receiver() as receiver, socket.create_server(("127.0.0.1", 0)) as deaf:
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        flags = [*receiver.flags]
        flags[flags.index("--webhook-hosts") + 1] += f",{address}"
        server = start_server("--workers", "1", *flags)
        for _ in range(12):
            server.submit(TINY, callback=f"http://{address}/")
        server.submit(TINY, callback=receiver.url)
        wait_for(receiver.taken)
        assert "A callback failed" not in server.log()


def test_a_callback_that_grew_old_while_the_service_was_down_is_still_tried(start_server, tmp_path):
    database = f"sqlite:///{tmp_path}/jobs.sqlite3"
    with Receiver(itertools.repeat(503)) as receiver:
        server = start_server("--database", database, "--workers", "1", *receiver.flags)
        kept, spent = (server.submit(TINY, callback=receiver.url) for _ in range(2))
        wait_for(lambda: len(query(database, "SELECT 1 FROM simplexd_callbacks")) == 2)
        server.kill()
        query(database, "UPDATE simplexd_callbacks SET created_at = 0, due_at = 1e12, tries = 0")
        query(database, f"UPDATE simplexd_callbacks SET tries = 80 WHERE job_id = '{spent}'")
        server.start()
        wait_for(lambda: "given up" in server.log())
        assert [row[0] for row in query(database, "SELECT job_id FROM simplexd_callbacks")] == [
            kept
        ]


def test_no_host_is_listed_by_default(client):
    reply = client.post("/v1/jobs", json=TINY, params={"callback": "http://127.0.0.1:9/"})
    assert "webhook_hosts" in problem_of(reply, 422, "invalid-option")["detail"]


HOSTS = WebhookHosts(["Hooks.test", "one.test:8443", "[::1]:80"])


@pytest.mark.parametrize(
    "url", ["https://HOOKS.test:1/a?b#c", "https://one.test:8443", "http://[::1]/"]
)
def test_a_listed_host_is_admitted(url):
    assert HOSTS.admit(url).host in ("hooks.test", "one.test", "::1")


@pytest.mark.parametrize(
    "url",
    [
        "https://one.test/",
        "https://[::1]/",
        "http://hooks.test.other.test/",
        "http://sub.hooks.test/",
        "http://hooks.test@other.test/",
        "http://user:password@hooks.test/",
        "http://other.test\\@hooks.test/",
        "http://other.test#hooks.test",
        "http://hooks.test:99999/",
        "http://hooks.test/\r\nHost: other.test",
        "ftp://hooks.test/",
        "//hooks.test/",
        "http://xn--/",
    ],
)
def test_any_other_url_is_refused(url):
    with pytest.raises(ValueError, match=r"expected|webhook_hosts"):
        HOSTS.admit(url)


@pytest.mark.parametrize(
    "given",
    [
        {"webhook_hosts": "hooks.test"},
        {"webhook_hosts": "hooks.test", "webhook_secret": "whsec_c2hvcnQ="},
        {"webhook_hosts": "https://hooks.test/"},
    ],
)
def test_callbacks_need_plain_hosts_and_a_sound_secret(given):
    with pytest.raises(ValueError, match=r"need a secret|expected hosts"):
        Settings(**given)
