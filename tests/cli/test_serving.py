import httpx
import pytest

from simplexd.api.server import _warn_if_exposed
from simplexd.operations.settings import Settings
from tests.support.command import simplexd_command
from tests.support.server import TINY, free_port, wait_for


@pytest.mark.parametrize(
    ("arguments", "code", "complaint"),
    [
        (["serve", "--workers", "many"], 2, "--workers (SIMPLEXD_WORKERS)"),
        (["serve", "--workers", "0"], 2, "PostgreSQL"),
        (["serve", "--database", "mysql://me:secret@x/y"], 2, "expected sqlite:///PATH"),
        (["serve", "--database", "sqlite:///:memory:"], 2, "path of a file"),
        (["serve", "--api-keys", " , "], 2, "holds no key"),
        (["serve", "--port", "0", "--database", "sqlite:////dev/null/x"], 1, "cannot be used"),
        (["serve", "--port", "0", "--database", "postgresql://me:secret@[/y"], 1, "URL"),
        (["worker"], 2, "postgresql://"),
    ],
)
def test_bad_settings_are_named_without_echoing_secrets(arguments, code, complaint):
    run = simplexd_command(*arguments)
    assert run.returncode == code
    assert complaint in run.stderr
    assert "secret" not in run.stderr and "Traceback" not in run.stderr


def test_a_port_in_use_is_named(server, start_server):
    second = start_server("--port", str(server.port), wait=False)
    assert second.process.wait(60) == 1
    assert f"port {server.port}" in second.log()


def test_the_defaults_are_loopback_and_a_private_file_in_the_data_folder(server):
    assert "http://127.0.0.1" in server.log() and "beyond loopback" not in server.log()
    assert (server.folder / "simplexd" / "jobs.sqlite3").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("keys", "warns"), [(None, True), ("key", False)])
def test_listening_wider_without_keys_is_warned_of(caplog, keys, warns):
    class Listener:
        def getsockname(self):
            return ("0.0.0.0", 8000)

    _warn_if_exposed(Listener(), Settings(api_keys=keys))
    assert ("without API keys" in caplog.text) == warns


def test_a_request_id_is_echoed_only_if_it_is_plain(client):
    def id_for(offered):
        reply = client.post("/v1/solve", json=TINY, headers={"X-Request-Id": offered})
        return reply.headers["x-request-id"]

    assert id_for("trace-1") == "trace-1"
    assert len({id_for('a"b'), id_for('a"b'), 'a"b'}) == 3


def test_a_worker_can_serve_only_the_routes_for_operators(start_worker, postgres):
    port = free_port()
    start_worker(
        "--database", postgres.new_database(), "--worker-port", str(port), "--workers", "1"
    )
    with httpx.Client(
        base_url=f"http://127.0.0.1:{port}", transport=httpx.HTTPTransport(retries=3)
    ) as client:
        wait_for(lambda: client.get("/readyz").is_success)
        assert "simplexd_workers" in client.get("/metrics").text
        assert client.post("/v1/solve", json=TINY).status_code == 404


@pytest.mark.parametrize("name", ["rows", "columns", "nonzeros", "batch-requests", "trace-steps"])
def test_a_size_past_the_solvers_indices_is_refused(name):
    refused = simplexd_command("serve", f"--max-{name}", 2**31)
    assert refused.returncode == 2 and f"--max-{name}" in refused.stderr
