"""Requests generated from the committed schema. SIMPLEXD_EXAMPLES makes the run longer."""

import os
import subprocess
import sys

from tests.support.schema import SCHEMA_PATH

CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_schema_conformance",
)


def test_no_request_gives_a_500_or_a_reply_outside_the_schema(start_server, tmp_path):
    limits = ("--solve-time-limit", "1", "--job-time-limit", "1", "--max-job-time-limit", "1")
    server = start_server("--workers", "1", *limits)
    run = subprocess.run(
        [
            *(sys.executable, "-m", "schemathesis.cli", "run", SCHEMA_PATH, "--url", server.url),
            *("--checks", ",".join(CHECKS), "--seed", "1", "--phases", "examples,fuzzing"),
            *("--max-examples", os.environ.get("SIMPLEXD_EXAMPLES", "25")),
            *("--suppress-health-check", "all", "--generation-database", "none"),
        ],
        cwd=tmp_path,
        env=os.environ | {"NO_PROXY": "127.0.0.1"},
        capture_output=True,
        text=True,
        timeout=1800,
    )
    assert run.returncode == 0, run.stdout[-6000:] + run.stderr[-2000:]
    assert server.metric('simplexd_verdicts_total{kind="solve",verdict="optimal"}') > 0
    assert "Traceback" not in server.log()
