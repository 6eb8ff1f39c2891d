"""What `simplexd solve` writes beside its report: files, a log, and a basis when interrupted."""

import json
import re
import shutil
import signal
import subprocess
import sys

import pytest

from simplexd.analysis.conversion import convert
from tests.support.command import simplexd_command
from tests.support.models import BAKERY, hard_problem


def result_of(*arguments, **options):
    return json.loads(simplexd_command("solve", *arguments, "--json", **options).stdout)


def test_each_kind_of_file(tmp_path):
    (tmp_path / "m.json").write_text(json.dumps(BAKERY).replace("bread", "rye bread"))
    outputs = [word for kind in ("csv", "sol", "bas", "json") for word in ("-o", f"out.{kind}")]
    assert simplexd_command("solve", "m.json", *outputs, cwd=tmp_path).returncode == 0
    written = {path.suffix: path.read_text() for path in tmp_path.glob("out.*")}
    assert '"variable","rye bread",100.0' in written[".csv"]
    assert written[".sol"].endswith("# Objective value = 1900\nrye_bread 100\ncake 300\n")
    assert written[".bas"].split() == ["NAME", "XU", "rye_bread", "oven", "UL", "cake", "ENDATA"]
    for name in ("out.bas", "out.json"):
        again = result_of("m.json", "--basis", name, cwd=tmp_path)
        assert (again["stats"]["iterations"], again["warnings"]) == (0, [])
    (tmp_path / "out.bas").write_text(written[".bas"].replace("oven", "stove"))
    for flags, cause in (
        (["--basis", "out.bas"], "line 2: 'stove' is none of the model's constraints"),
        (["-o", "out.xlsx"], ".csv, .json, .sol, .bas"),
        (["--rangng"], "did you mean '--ranging'"),
        (["--iis"], "did you mean '--conflict'"),
    ):
        refused = simplexd_command("solve", "m.json", *flags, cwd=tmp_path)
        assert refused.returncode == 2 and cause in refused.stderr


@pytest.mark.skipif(not shutil.which("lp_solve"), reason="needs Debian's lp-solve")
def test_a_basis_passes_to_and_from_lp_solve(tmp_path):
    (tmp_path / "m.mps").write_bytes(convert(hard_problem(30), "mps", "original"))
    theirs = ["lp_solve", "-fmps", "m.mps", "-S1"]
    subprocess.run([*theirs, "-wbas", "theirs.bas"], cwd=tmp_path, check=True)
    result = result_of("m.mps", "--basis", "theirs.bas", "-o", "ours.bas", cwd=tmp_path)
    assert (result["status"], result["stats"]["iterations"]) == ("optimal", 0)
    log = subprocess.run(
        [*theirs, "-rbas", "ours.bas", "-v4"], cwd=tmp_path, capture_output=True, text=True
    )
    assert re.search(r"Optimal solution .* after +0 iter", log.stdout + log.stderr)


def test_a_long_solve_is_logged_and_ctrl_c_keeps_its_basis(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    (tmp_path / "m.mps").write_bytes(convert(hard_problem(2500), "mps", "original"))
    command = [sys.executable, "-m", "simplexd", "solve", "m.mps", "--method", "dual"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as process:
        while "objective" not in (line := process.stderr.readline()):
            assert "iterations" in line
        process.send_signal(signal.SIGINT)
        report, complaints = process.communicate(timeout=30)
    assert process.returncode == 130 and "interrupted" in report
    kept = re.search(r"--basis (\S+)", complaints)[1]
    resumed = result_of("m.mps", "--basis", kept, "--max-iterations", "0", cwd=tmp_path)
    assert list(resumed["basis"]["variables"].values()).count("basic") > 100


def test_the_version_loads_nothing():
    script = "import sys, simplexd.cli as cli; cli.main(['--version']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "pydantic"} & set(loaded)


def test_ctrl_c_during_start_up_prints_no_traceback():
    script = """
import os, signal, sys, simplexd.cli
class Interrupter:
    def find_spec(self, name, *_):
        if name == "numpy":
            os.kill(os.getpid(), signal.SIGINT)
sys.meta_path.insert(0, Interrupter())
simplexd.cli.main(["solve", "-"])
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (run.returncode, run.stderr) == (-signal.SIGINT, b"")
