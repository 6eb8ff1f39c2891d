"""Where each reader says that a bound is written."""

import json

import pytest

import simplexd
from simplexd.formats.body.reader import read_body
from simplexd.formats.request import read_request
from simplexd.formats.text.positions import Positions
from simplexd.model.limits import Limits


def written(text):
    """The text at each position, by the bound's name and side."""
    positions = Positions()
    body = read_body(text.encode(), Limits())
    document = positions.document(read_request(body, {}, Limits(), positions=positions)[0])
    lines = text.splitlines()
    return {
        (name, side): lines[at["line"] - 1][at["column"] - 1 :][: at["length"]]
        for names in document.values()
        for name, sides in names.items()
        for side, at in sides.items()
    }


MPS = """NAME
ROWS
 N obj
 L a
 G b
 L ranged
COLUMNS
 é obj 1 a 1
 é b 1 ranged 1
RHS
 B a 4.0 b -1
 B ranged 3
RANGES
 R ranged 1
BOUNDS
 UP B é 9
ENDATA
"""
NAMED = {
    "objective": {"é": 1},
    "constraints": [
        {"name": "a", "terms": {"é": 1}, "upper": 4.0},
        "b: é + y >= -1",
        "é + y + 1 <= 5",
    ],
    "bounds": {"é": [0, 9]},
}


@pytest.mark.parametrize(
    "text",
    [
        "max é\r\na: \U0001d466 + é ≤ 4.0\r\nb: -1 ≤ é - y\r\né + 1 <= 5\r\n0 <= é <= 9",
        "max é\nst\na: é \u2212 y ≤ 4.0\nb: -1 <= é - y\nc: é + 1 <= 5\nbounds\n0 ≤ é ≤ 9\nend",
        "max: é; /* 4.0\n é */ a: é + y <= 4.0;\nb: -1 <= é - y; é >= 3 + y;\né <= 9; 2y <= 8;",
        MPS,
        json.dumps({"problem": NAMED}, indent=1, ensure_ascii=False),
    ],
    ids=["algebra", "lp", "lp_solve", "mps", "json"],
)
def test_a_bound_has_a_position_if_it_is_written_as_it_is(text):
    found = written(text)
    assert found.pop(("é", "lower"), "0") == "0"
    assert found == {("a", "upper"): "4.0", ("b", "lower"): "-1", ("é", "upper"): "9"}


def test_a_whole_side_has_one_position_and_the_tighter_bound_counts():
    found = written("$\\max x$\n$x + y = \\frac{9}{2}$\n$x \\ge -7$, $x \\ge -5$")
    half = "\\frac{9}{2}"
    assert found == {("c1", "lower"): half, ("c1", "upper"): half, ("x", "lower"): "-5"}


def test_the_matrix_form():
    rows = {"A_ub": [[1]], "b_ub": [4], "A_eq": [[1]], "b_eq": [3], "A": [[1]], "row_lower": [2]}
    found = written(json.dumps({"problem": {"c": [1], **rows, "bounds": [[None, 7]]}}))
    assert found == {
        ("c1", "upper"): "4",
        ("c2", "lower"): "3",
        ("c2", "upper"): "3",
        ("c3", "lower"): "2",
        ("x1", "upper"): "7",
    }


def test_an_unnamed_row_whose_default_name_is_taken_keeps_its_position():
    rows = ["x, y >= 0", {"terms": {"x": 1, "y": 1}, "upper": 4}, "x + 2y <= 5"]
    rows += [{"name": "c1", "terms": {"x": 3, "y": 1}, "upper": 4.0}, "c2: x - y <= 6"]
    found = written(json.dumps({"problem": {"objective": "x", "constraints": rows}}))
    names = simplexd.parse(json.dumps({"objective": "x", "constraints": rows})).constraint_names
    assert [found[name, "upper"] for name in names] == ["4", "5", "4.0", "6"]
