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
