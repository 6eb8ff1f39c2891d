"""Files as other tools write them, and the whole-file decisions where two readings are possible."""

import json

import pytest

import simplexd
from tests.support.cases import CASES
from tests.support.reading import read, refusal

WRITTEN = json.loads((CASES / "writers/expected.json").read_text())


@pytest.mark.parametrize("name", WRITTEN)
def test_the_cases(name):
    case, text = WRITTEN[name], (CASES / "writers" / name).read_bytes()
    if case["status"] == "refused":
        assert all(mention in refusal(text).detail for mention in case["mentions"])
    else:
        assert simplexd.solve(read(text, **case.get("options", {}))).objective == case["objective"]


def gurobi(objective, row, bounds="", header=""):
    return f"{header}Maximize\n  {objective}\nSubject To\n r: {row}\nBounds\n{bounds}End\n"


SIGNED = (
    "\\ Model m\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"
)


@pytest.mark.parametrize(
    ("text", "names", "warning"),
    [
        (gurobi("peak + off-peak", "peak + off-peak <= 4"), "peak off-peak", "one name"),
        (gurobi("f[1,-1] + a+b", "f[1,-1] - a+b >= -4"), "f[1,-1] a+b", "one name"),
        (gurobi("a + b + a-b", "2x + 3 a*b <= 4", header=SIGNED), "a b a-b 2x a*b", "one name"),
        (gurobi("x-1 + x-2", "x-1 <= 4", " -infinity <= x-2 <= 3\n"), "x-1 x-2", "one name"),
        (gurobi("x + y", "x-y <= 4"), "x y", "as arithmetic"),
        (gurobi("3x + 2y", "2x + 4y <= 4"), "x y", None),
        ("max x + y\nst\n x-z <= 4\nend", "x y z", "as arithmetic"),
        ("max x-y\nst\n x-y<=4\nend", "x y", None),
        ("max 5 on-peak + x-1\nst\n on-peak + x-1 <= 4\nend", "on-peak x-1", "one name"),
        ("min x-y + z\nst\n c: x-y + z >= -5\nend", "x y z", "as arithmetic"),
        (
            "\\* m *\\\nMaximize\nOBJ: 1_a + 2_a\nSubject To\n0-c: 1_a <= 4\nEnd",
            "1_a 2_a",
            "one name",
        ),
        ("\\* m *\\\nMaximize\nOBJ: x + y\nSubject To\nc: 3x + y <= 4\nEnd", "x y", None),
        (gurobi("- inf + x", "inf <= 4", " inf <= 3\n x free\n"), "inf x", "as a variable"),
        (gurobi("x", "- inf + x <= inf", " -inf <= inf <= 3\n"), "x inf", "as a variable"),
    ],
)
def test_where_a_name_ends(text, names, warning):
    problem = read(text)
    assert problem.variable_names == tuple(names.split())
    assert warning in problem.warnings[0] if warning else problem.warnings == ()


def test_rows_that_share_a_name_and_lazy_ones_are_all_kept():
    problem = read(gurobi("x", "x <= 4\n r: x <= 3\n r_2: x <= 5\nLazy Constraints 2\n r: x <= 2"))
    assert problem.constraint_names == ("r", "r_2_", "r_2", "r_3")
    lazy = "ROWS\n N c\nLAZYCONS\n G r\nCOLUMNS\n x c 1 r 1\nRHS\n B r 2\nENDATA\n"
    assert read(lazy).row_lower.tolist() == [2]


def case(name):
    return (CASES / "writers" / name).read_text()


def test_pulps_version_decides_its_sense():
    text = case("pulp4-maximise-negated-costs.mps")
    assert "PuLP 4" in read(text).warnings[0]
    assert read(text.replace("e0", "e+00").replace("e1", "e+01")).sense == "max"
    assert "OBJSENSE" in refusal(text.replace("e1", "e+01")).detail


@pytest.mark.parametrize("rest", ["NAME\nQUADOBJ\n X X 1\n", "BOUNDS\n UP B X 1\n", "ROWS\n"])
def test_more_of_a_model_after_endata_is_refused(rest):
    assert refusal(case("text-after-endata.mps") + rest).errors[0].location == "line 12"


def test_comments_and_blank_names_in_fixed_format():
    text = case("fixed-blank-column-name-continues.mps").replace("RICE ", "RI CE")
    text = text.replace(
        "CAP                 1.", "CAP                 1.   $ a remark that runs on"
    )
    text = text.replace(
        "BOUNDS",
        "    OTHER     NEED                1.\n              CAP                 9.\nBOUNDS",
    )
    problem = read(text.replace("ENDATA", " UP BND       NO USE              1. $ spare\nENDATA"))
    assert problem.variable_names == ("OATS", "RI CE", "NO USE")
    assert simplexd.solve(problem).objective == 38
