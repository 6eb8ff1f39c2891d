"""The service as browsers and proxies meet it. The proxy is a real nginx."""

import shutil
import subprocess

import httpx
import pytest

import simplexd
from tests.support.server import TINY, Server, free_port, wait_for

ORIGIN = "https://plans.example"
NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
http {
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path a; uwsgi_temp_path b; scgi_temp_path c;
    server {
        listen 127.0.0.1:%d;
        location /lp/ { proxy_pass %s; proxy_http_version 1.1; }
    }
}
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    flags = "--workers", "1", "--root-path", "lp/", "--cors-origins", ORIGIN, "--api-keys", "key"
    with Server(tmp_path_factory.mktemp("proxied"), *flags) as running:
        running.client.headers["Authorization"] = "Bearer key"
        yield running


@pytest.fixture(params=["/", ""], ids=["stripping the path", "keeping it"])
def proxy(request, server, tmp_path):
    program = shutil.which("nginx", path="/usr/sbin:/usr/bin") or pytest.skip(
        "nginx is not installed"
    )
    port = free_port()
    (tmp_path / "nginx.conf").write_text(NGINX % (port, server.url + request.param))
    command = [program, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]
    transport = httpx.HTTPTransport(retries=6)
    with (
        subprocess.Popen(command) as process,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", transport=transport) as client,
    ):
        try:
            wait_for(lambda: client.get("/lp/readyz").is_success)
            yield client
        finally:
            process.terminate()


def test_locations_and_the_schema_lead_through_the_proxy(proxy):
    key = {"Authorization": "Bearer key"}
    assert proxy.post("/lp/v1/solve", json=TINY).status_code == 401
    for route in ("jobs", "models"):
        location = proxy.post(f"/lp/v1/{route}", json=TINY, headers=key).headers["location"]
        assert proxy.get(location, headers=key).status_code == 200
    assert proxy.get("/lp/openapi.json").json()["servers"] == [{"url": "/lp"}]
    assert all(proxy.get(f"/lp/{page}").is_success for page in ("", "docs", "static/main.js"))
    with simplexd.Client(str(proxy.base_url.join("/lp")), "key") as client:
        assert list(client.events(client.submit(TINY)))[-1].result.objective == -6


def test_head_is_a_get_without_its_body(server):
    job = server.submit(TINY)
    for route in ("/healthz", "/", "/v1/models", f"/v1/jobs/{job}/events"):
        reply = server.client.head(route)
        assert (reply.status_code, reply.content) == (200, b"")
    assert server.client.head("/v1/solve").status_code == 405


def test_only_a_listed_origin_may_call_from_a_browser(server):
    asking = {
        "Access-Control-Request-Method": "PATCH",
        "Access-Control-Request-Headers": "authorization,if-match",
    }
    for origin, allowed in ((ORIGIN, ORIGIN), ("https://other.example", None)):
        headers = {"Origin": origin, "Authorization": ""}
        preflight = server.client.options("/v1/models/x", headers=headers | asking)
        refusal = server.client.post("/v1/solve", headers=headers)
        assert (preflight.is_success, refusal.status_code) == (bool(allowed), 401)
        assert {
            each.headers.get("access-control-allow-origin") for each in (preflight, refusal)
        } == {allowed}


@pytest.mark.parametrize(
    ("columns", "accepted", "coding"),
    [
        (500, "gzip", "gzip"),
        (20_000, "br, *;q=0.5", "gzip"),
        (1, "gzip", None),
        (500, "gzip;q=0, *", None),
        (500, "identity", None),
    ],
)
def test_a_reply_is_compressed_if_that_is_accepted_and_pays(server, columns, accepted, coding):
    request = {"problem": {"c": [1] * columns}}
    reply = server.client.post("/v1/solve", json=request, headers={"Accept-Encoding": accepted})
    assert (reply.headers.get("content-encoding"), reply.json()["solution"]) == (
        coding,
        [0] * columns,
    )
