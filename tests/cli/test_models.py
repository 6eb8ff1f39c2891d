"""Changes, scenarios, repairs, sweeps and stored models on the command line."""

import json

import pytest

from simplexd.cli import main
from tests.support.models import BAKERY, OVERBOOKED

SCENARIOS = json.dumps(
    [{"objective": {"cake": 7}}, {"bounds": {"cake": [500, 600]}}, {"sens": "min"}]
)


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, problem in (("bakery", BAKERY), ("overbooked", OVERBOOKED)):
        (tmp_path / f"{name}.json").write_text(json.dumps(problem))

    def run(*arguments, code=0):
        assert main(arguments) == code
        return " ".join("".join(capfd.readouterr()).split())

    return run


def test_changes_hold_for_one_solve_or_conversion(run):
    changes = "--changes", '{"objective": {"cake": 7}}'
    assert (
        json.loads(run("solve", "bakery.json", *changes, "--fields", "objective", "--json"))[
            "objective"
        ]
        == 2200
    )
    assert run("solve", "bakery.json", "--fields", "objective").endswith(
        "objective: 1900 (max) 1 constraint, 2 variables"
    )
    assert "7 cake" in run("convert", "bakery.json", "-", "--to", "lp", *changes)
    assert "--changes: " in run("solve", "bakery.json", "--changes", "{", code=2)


def test_scenarios_are_solved_here_or_there(run, server):
    for place in ((), ("--url", server.url)):
        table = run("solve", "bakery.json", "--changes", SCENARIOS, *place, code=3)
        assert "1 optimal 2200 2 infeasible -" in table and "did you mean 'sense'" in table
    assert "cost range" in run("solve", "bakery.json", "--changes", SCENARIOS, "--ranging", code=3)


def test_a_conflict_a_repair_and_a_sweep_are_printed(run):
    sweep = '{"constraints": {"oven": 1}, "to": 100}'
    weights = "--repair-weights", '{"constraints": {"orders": null}}'
    report = run("solve", "overbooked.json", "--conflict", *weights, "--sweep", sweep, code=3)
    for part in (
        "oven upper 420 460",
        "repair: total 40",
        "oven 40 - 460",
        "40 1180 100 1360",
        "infeasible for t from 0 to 40",
    ):
        assert part in report


def test_a_model_is_kept_on_a_service(run, server):
    url = "--url", server.url
    model = run("models", "store", "bakery.json", *url)
    assert f"{model} 2 bakery" in run(
        "models", "change", model, '{"offset": 100}', "--if-version", "1", *url
    )
    assert "at version 2" in run("models", "change", model, "{}", "--if-version", "1", *url, code=2)
    assert model in run("models", "list", *url)
    assert json.loads(run("models", "show", model, "--json", *url))["version"] == 2
    assert "cake 300" in run("solve", "--model", model, *url)
    assert "1 optimal 2300" in run("solve", "--model", model, "--changes", SCENARIOS, *url, code=3)
    assert "ROWS" in run("models", "export", model, "--to", "mps", *url)
    run("models", "delete", model, *url)
    assert "no model" in run("solve", "--model", model, *url, code=2)
    assert "--url" in run("solve", "--model", model, code=2)
