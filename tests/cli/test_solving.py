import json
import os
import pty
import signal
import subprocess
import sys

import pytest

from tests.support.cases import CASES
from tests.support.command import simplexd_command
from tests.support.schema import validate
from tests.support.server import free_port, lengthy, wait_for

TEXTBOOK = CASES / "textbook"


@pytest.fixture(params=["local", "remote"])
def place(request, server):
    return ["--url", server.url] if request.param == "remote" else []


def test_the_report(place):
    model = "max bread + 6 cake\nst\n oven: bread + cake <= 400\nbounds\n cake <= 300\nend"
    run = simplexd_command("solve", "-", "--ranging", "--exact", "--tableau", *place, input=model)
    rows = [line.split() for line in run.stdout.splitlines()]
    assert (run.returncode, run.stderr, rows[1]) == (0, "", ["objective:", "1900", "(max)"])
    assert "proof: exact, in rational arithmetic" in run.stdout
    assert ["cake", "300", "5", "upper", "1", "to", "inf"] in rows
    assert ["oven", "400", "1", "upper", "300", "to", "inf"] in rows
    assert ["slack:oven", "1", "1", "1", "400"] in rows


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ([TEXTBOOK / "plant-infeasible.json", "--conflict"], 3, "conflicting constraints"),
        ([TEXTBOOK / "plant-unbounded.json"], 4, "ray"),
        ([TEXTBOOK / "plant.json"], 0, "proof: checked on your model"),
        ([TEXTBOOK / "beale-cycles.json"], 5, "iteration limit"),
        ([TEXTBOOK / "plant.json", "--seed", "x"], 2, "options.seed"),
        ([TEXTBOOK / "expected.json"], 2, "unknown field"),
        (
            [TEXTBOOK / "plant.json", "--url", f"http://127.0.0.1:{free_port()}"],
            1,
            "did not answer",
        ),
    ],
)
def test_exit_codes(arguments, code, words):
    run = simplexd_command("solve", *arguments)
    assert run.returncode == code and words in run.stdout + run.stderr


def test_json_is_the_apis_and_can_start_the_next_solve(place, tmp_path):
    model = TEXTBOOK / "four-paths-bland.json"
    first = simplexd_command("solve", model, "--json", *place).stdout
    validate(json.loads(first), {"$ref": "#/components/schemas/SolveResult"})
    (tmp_path / "first.json").write_text(first)
    again = simplexd_command("solve", model, "--json", "--basis", tmp_path / "first.json", *place)
    assert json.loads(again.stdout)["stats"]["iterations"] == 0


def test_names_cannot_drive_the_terminal():
    run = simplexd_command("solve", "-", input=json.dumps({"objective": {"\x1b[2Jx\n": 1}}))
    assert "\x1b" not in run.stdout and "\\x1b[2Jx\\n" in run.stdout


def test_a_terminal_sees_progress_and_an_interrupt_stops_the_solve(place, server, tmp_path):
    (tmp_path / "long.json").write_text(json.dumps(lengthy()))
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "simplexd", "solve", tmp_path / "long.json", *place]
    process = subprocess.Popen(command, stderr=theirs)
    try:
        os.close(theirs)
        shown = b""
        while b"objective" not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
    finally:
        process.kill()
        os.close(ours)
    wait_for(lambda: server.client.get("/v1/jobs?state=running").json()["jobs"] == [])
