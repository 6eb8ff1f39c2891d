import json

import pytest

from tests.support.cases import CASES, case_request
from tests.support.command import simplexd_command

TEXTBOOK = CASES / "textbook"
MODEL = "max bread + 6 cake\nst\n oven: bread + cake <= 400\nbounds\n cake <= 300\nend"
REPLY = {
    "status": "optimal",
    "objective": 1900,
    "solution": {"cake": 300, "bread": 100},
    "duals": {"oven": 1},
}


@pytest.fixture
def verify(tmp_path):
    def run(reply, *flags, model=MODEL):
        (tmp_path / "model").write_text(model)
        (tmp_path / "reply").write_text(reply if isinstance(reply, str) else json.dumps(reply))
        return simplexd_command("verify", "model", "reply", *flags, cwd=tmp_path)

    return run


@pytest.mark.parametrize(
    ("name", "flags", "code", "last_line"),
    [
        ("plant", [], 0, "optimal: the verdict stands"),
        ("plant-infeasible", ["--exact"], 0, "infeasible: the verdict stands"),
        ("plant-unbounded", [], 0, "unbounded: the verdict stands"),
        ("plant", ["--fields", "objective"], 1, "optimal: the verdict does not stand"),
        ("beale-cycles", [], 1, "iteration_limit: the verdict does not stand"),
    ],
)
def test_the_output_of_solve(name, flags, code, last_line):
    model = TEXTBOOK / f"{name}.json"
    reply = simplexd_command("solve", model, "--json", *flags).stdout
    run = simplexd_command("verify", model, "-", input=reply)
    assert (run.returncode, run.stderr, run.stdout.splitlines()[-1]) == (code, "", last_line)


def test_a_finished_job(server, verify):
    request = case_request("textbook/plant.json")
    job = server.job(server.submit(request), wait=30)
    assert verify(job, model=json.dumps(request)).returncode == 0


def test_the_margins_are_shown_and_the_tolerances_can_be_set(verify):
    reply = REPLY | {"solution": {"cake": 300, "bread": 100.001}}
    run = verify(reply)
    line = (
        "FAILS  the point meets the constraints: constraint 'oven' is off by 0.001, with 4.01e-05"
    )
    assert (run.returncode, line in run.stdout) == (1, True)
    flags = ["--feasibility-tolerance=1e-5", "--optimality-tolerance=1e-5"]
    assert [verify(reply, *each).returncode for each in (flags[:1], flags[1:], flags)] == [1, 1, 0]


def test_a_name_cannot_act_on_the_terminal(verify):
    name = "a\x1b[2J\n"
    reply = {"status": "optimal", "objective": -1, "solution": {name: -1}, "duals": {}}
    run = verify(reply, model=json.dumps({"objective": {name: 1}}))
    assert "variable 'a\\x1b[2J\\n' is off by 1" in run.stdout


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ('{"status": "opt', "JSON"),
        ([1], "expected the JSON object of a result"),
        ({"status": "fine"}, "status: expected one of optimal"),
        ({"status": 422, "detail": "no good"}, "an error, not a result: 'no good'"),
        ({"results": [REPLY]}, "a list of results"),
        ({"state": "running", "result": None}, "its state is 'running'"),
        (REPLY | {"duals": {"hob": 1}}, "duals: the model has no 'hob'; is this the reply for"),
        (REPLY | {"solution": {"cake": 1}}, "variable 'bread' is missing"),
        (REPLY | {"solution": [1, 2, 3]}, "its length is 3, and the model needs 2"),
        (REPLY | {"duals": {"oven": None}}, "constraint 'oven': expected a finite number"),
        (REPLY | {"objective": "1/0"}, "objective: expected a finite number"),
        (REPLY | {"certificate": {"kind": "hunch"}}, "certificate.kind: expected one of"),
    ],
)
def test_a_bad_result(verify, reply, words):
    run = verify(reply)
    assert (run.returncode, run.stdout) == (2, "")
    assert run.stderr.startswith("simplexd: RESULT reply: ")
    assert words in run.stderr


def test_other_bad_input(verify):
    for run, words in (
        (verify(REPLY, model="{"), "MODEL model: "),
        (verify(REPLY, "--optimality-tolerance", "nan"), "a number from 0 to 0.01"),
        (simplexd_command("verify", TEXTBOOK / "plant.json", "absent"), "absent: No such file"),
        (simplexd_command("verify", "-", "-"), "only one of"),
    ):
        assert (run.returncode, words in run.stderr) == (2, True), run.stderr
