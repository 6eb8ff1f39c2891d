"""Signals, cancellations and time limits are heard everywhere, and threads keep apart."""

import functools
import gc
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import simplexd
from simplexd.formats.json.reply import to_json
from simplexd.formats.request import read_options
from simplexd.solving.run import Watch
from tests.support.audit import audit_basis
from tests.support.models import filling_basis, hard_problem, random_problem
from tests.support.proving import solve_problem
from tests.support.replies import reply_without_times

# Each call would run for many minutes, and says when it starts.
SCRIPT = """
import pulp, simplexd, simplexd.pulp
from tests.support.models import filling_basis, hard_problem, matrix_of
problem, matrix = hard_problem(6000), matrix_of(hard_problem(6000))
model = pulp.LpProblem()
xs = [pulp.LpVariable(f"x{j}", 0, 2) for j in range(problem.columns)]
model += pulp.LpAffineExpression(zip(xs, problem.cost))
rows = matrix.tolil()
for columns, values, side in zip(rows.rows, rows.data, problem.row_upper):
    model += pulp.LpAffineExpression(zip([xs[j] for j in columns], values)) == side
filling, basis = filling_basis(30_000)
print(flush=True)
CALL
"""
CALLS = {
    "solve": "simplexd.solve(problem)",
    "threads": "simplexd.solve(filling, method='interior_point', threads=2)",
    "pricing": "simplexd.solve(problem, pivot_rule='greatest_improvement')",
    "factorisation": "simplexd.solve(filling, basis=basis)",
    "linprog": "simplexd.linprog(problem.cost, A_eq=matrix, b_eq=problem.row_upper, bounds=(0, 2))",
    "pulp": "model.solve(simplexd.pulp.Simplexd())",
}


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.slow
def test_ctrl_c_stops_a_solve(call):
    command = [sys.executable, "-c", SCRIPT.replace("CALL", CALLS[call])]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(1.5)
            process.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in process.communicate(timeout=20)[1]
        finally:
            process.kill()


def test_a_factorisation_heeds_the_time_limit():
    problem, basis = filling_basis(30_000)
    result = simplexd.solve(problem, basis=basis, time_limit=0.2)
    assert (result.status, result.stats.iterations) == ("time_limit", 0)
    audit_basis(problem, result.basis)


def test_a_factorisation_can_be_cancelled():
    problem, basis = filling_basis(30_000)
    reports = []

    def cancel(progress):
        reports.append(progress)
        if len(reports) == 40:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        solve_problem(problem, read_options({"basis": basis}), watch=Watch(cancel))
    assert {report.iteration for report in reports} == {0}


def test_time_that_runs_out_before_any_method_starts_gives_the_slack_basis():
    problem = hard_problem(300)
    result = simplexd.solve(problem, time_limit=1e-9)
    assert result.status == "time_limit" and set(result.basis.constraints) == {"basic"}


def test_solves_in_several_threads_give_what_they_give_alone():
    shared = hard_problem(150)
    problems = [shared] * 6 + [random_problem(seed) for seed in range(150)]
    problems += [{"c": [-n, -1], "A_ub": [[1, 2]], "b_ub": [n]} for n in range(1, 50)]
    solve = functools.partial(reply_without_times, ranging=True, conflict=True, alternative=True)
    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(solve, problems)) == list(map(solve, problems))


def test_reading_leaves_the_garbage_collector_alone(tmp_path, monkeypatch):
    path = tmp_path / "large.json"
    path.write_bytes(to_json({"c": [1.5] * 100_000}))
    for name in ("disable", "enable", "freeze"):
        monkeypatch.setattr(gc, name, None)
    assert simplexd.solve(simplexd.read(path)).objective == 0
