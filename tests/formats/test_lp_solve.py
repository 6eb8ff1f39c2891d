"""lp_solve's own format, beside lp_solve itself."""

import shutil
import subprocess

import pytest

import simplexd
from simplexd.analysis.conversion import convert
from tests.support.peer import judged_problem
from tests.support.reading import assert_same_numbers, read, refusal


def test_each_kind_of_statement():
    problem = read(
        """/* a plan */ max: 3x 2y + 0 z[1,2] + 5; // terms need no plus
        c1: 3 x >= 2;  2 3 x + y <= 4 5;  R2: >= -1;  x + x <= 9;  6 >= y - z[1,2] >= 2;
        3 x >= 2 y;  -2y >= -8;  y >= -1e30;  2 x <= 1e30;  w = 3;  free z[1,2];"""
    )
    same = read(
        "max 3x + 2y + 0 z + 5\nst\n 3x >= 2\n -1 <= 3x + y <= 7\n 2x <= 9\n 2 <= y - z <= 6\n"
        " 3x - 2y >= 0\nbounds\n -inf <= y <= 4\n w = 3\n z free\nend"
    )
    assert_same_numbers(problem, same)
    assert problem.constraint_names == ("c1", "R2", "R3", "R4", "R5")
    assert "no sign between them" in problem.warnings[0]
    assert "cut short" in read("min: x;\nc: x >= 1;\nd: x + y >= 1").warnings[0]


@pytest.mark.parametrize(
    ("text", "line", "complaint"),
    [
        ("/* no sense */\n-x - y;\nx + y >= 2;", 2, "min: or max:"),
        ("/**/ min: x;\nc: x >= 1;\nint x;", 3, "'x' is integer"),
        ("/**/ min: x;\nc: x >= 1;\nsec x;", 3, "semi-continuous"),
        ("/**/ min: x;\nc: x >= 1;\nsos2\ns: x:1, y:2;", 3, "SOS"),
        ("/**/ min: x;\nc: >= 1;", 2, "earlier row"),
        ("/**/ min: x;\n\nc: x >= 1,5;", 3, "decimal comma"),
    ],
)
def test_refusals_name_the_line(text, line, complaint):
    (fault,) = refusal(text).errors
    assert fault.location == f"line {line}" and complaint in fault.message


@pytest.mark.skipif(not shutil.which("lp_solve"), reason="needs Debian's lp-solve")
def test_files_that_lp_solve_writes(tmp_path):
    for seed in range(80):
        problem, status, objective = judged_problem(seed)
        if status == "optimal" and problem.columns:
            model = convert(problem, "mps", "original").replace(b" x1 ", b" on-peak(1,2) ")
            command = ["lp_solve", "-fmps", "-S1", "-parse_only", "-wlp", tmp_path / "m.lp"]
            subprocess.run(command, input=model.replace(b" x1\n", b" on-peak(1,2)\n"), check=True)
            theirs = simplexd.read(tmp_path / "m.lp")
            found = simplexd.solve(theirs).objective - theirs.offset + problem.offset
            assert found == pytest.approx(objective, abs=1e-6), seed


@pytest.mark.skipif(not shutil.which("lp_solve"), reason="needs Debian's lp-solve")
@pytest.mark.parametrize("flag", ["-wmps", "-wfmps"])
def test_a_maximisation_that_lp_solve_writes_as_mps(tmp_path, flag):
    command = ["lp_solve", "-S1", "-parse_only", flag, tmp_path / "m.mps"]
    subprocess.run(command, input=b"max: 3x + 2y + 7;\nc: x + y <= 4;\nx <= 3;\n", check=True)
    result = simplexd.solve(simplexd.read(tmp_path / "m.mps"))
    assert result.objective == 18 and "lp_solve write it with the other sign" in result.warnings[-1]


def test_where_lp_solve_and_its_user_may_differ():
    assert "which lp_solve's `free` drops" in refusal("min: x;\nx <= 4;\nfree x;").detail
    assert "lower bound was dropped" in read("min: x;\nx >= 4;\nfree x;").warnings[0]
    assert "'hours' appears only once" in read("max: x + y;\nx + y <= 40 hours;").warnings[0]
    ranged = read("min: x;\n-4 <= x + y + 2 <= 9;")
    assert (ranged.row_lower[0], ranged.row_upper[0]) == (
        -6,
        7,
    ) and "wrong sign" in ranged.warnings[0]
