"""Each reading of docs/formats.md that concerns LP files."""

import numpy as np
import pytest

import simplexd
from tests.support.models import matrix_of
from tests.support.reading import read, refusal

INF = np.inf


def lp(rows=" r: x + y <= 4", rest="", objective=" obj: x + y"):
    return f"Minimize\n{objective}\nSubject To\n{rows}\n{rest}\nEnd\n"


@pytest.mark.parametrize(
    ("row", "coefficients", "sides"),
    [
        ("x + y + 2 x <= 4", [3, 1], (-INF, 4)),
        ("x + 1 + y >= 4 + 2", [1, 1], (5, INF)),
        ("3x+2y=6", [3, 2], (6, 6)),
        ("x + -2 y - - y<4", [1, -1], (-INF, 4)),
        ("1 <= x + y <= 4", [1, 1], (1, 4)),
        ("4 >= x + y + 1 >= -inf", [1, 1], (-INF, 3)),
        ("-inf <= x <= 4", [1, 0], (-INF, 4)),
        ("2 <= x\n + y", [1, 1], (2, INF)),
        ("2.5e1x + .5 * y => -1e30", [25, 0.5], (-INF, INF)),
        ("x \u2212 y \u2264 4", [1, -1], (-INF, 4)),
        ("7 : x \\ a comment\n + 2\n y\n >=\n 1", [1, 2], (1, INF)),
        ("empty: >= -1", [0, 0], (-1, INF)),
    ],
)
def test_rows(row, coefficients, sides):
    problem = read(lp(row))
    assert matrix_of(problem).toarray().tolist() == [coefficients]
    assert (problem.row_lower[0], problem.row_upper[0], problem.warnings) == (*sides, ())


def test_an_unnamed_row_may_start_with_a_sign():
    problem = read(lp(" x >= 2\n - y >= -5\n c1: x <= 9"))
    assert problem.row_lower.tolist() == [2, -5, -INF]
    assert problem.constraint_names == ("c1_", "c2", "c1")


def test_variables_may_be_named_like_keywords():
    problem = read(
        lp("st + end <= 4\n bounds: 2 bin >= 1", "Bounds\n end <= 3\n bin free", "max + st")
    )
    assert problem.variable_names == ("max", "st", "end", "bin")
    assert (problem.upper[2], problem.lower[3], problem.constraint_names[1]) == (3, -INF, "bounds")


def test_a_model_on_one_line():
    problem = read("max 3 x + 2 y subject to a: x + y <= 4 b: x <= 3 bounds y <= 2 end")
    assert (problem.sense, problem.rows, problem.upper[1]) == ("max", 2, 2)


def test_empty_integer_sections_are_no_obstacle():
    assert read(lp(rest="bin\ngen\nsemi-continuous\nsos")).warnings == ()


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (lp(rest="Bounds\n x <= -1"), "lower stays 0"),
        (lp().replace("End", ""), "no End"),
        (lp(rest="Bounds\n z <= 1"), "'z' has a bound but is used nowhere else"),
        (lp(rest="Bounds\n x <= 1\n x <= 2"), "twice"),
        (lp("1e-6 x + 1e5 y <= 1"), "ten orders of magnitude"),
    ],
)
def test_warnings(text, warning):
    problem = read(text)
    assert warning in problem.warnings[0] and problem.lower[0] == 0


@pytest.mark.parametrize(
    ("text", "line", "complaint"),
    [
        (lp(objective=" x + [ x ^ 2 ] / 2"), 2, "quadratic"),
        (lp(" x * y <= 1"), 4, "product"),
        (lp(" b = 1 -> x <= 1"), 4, "indicator"),
        (lp(rest="SOS\n s: S1:: x:1"), 6, "SOS"),
        (lp(rest="Semi-Continuous\n x"), 6, "semi-continuous"),
        (lp(rest="General\n x"), 6, "'x' is integer"),
        (lp(" 1,5 x <= 1"), 4, "decimal comma"),
        (lp(" x <= 1,5"), 4, "decimal comma"),
        (lp(" x y <= 1"), 4, "not 'y'"),
        (lp(" x <= 1 000"), 4, "not '000'"),
        (lp(" x <= 5k"), 4, "'k' is no variable"),
        (lp(" 1 <= x >= 0"), 4, "same way"),
        (lp(" x >= inf"), 4, "nothing can be >= inf"),
        (lp(" x + y"), 4, "expected <=, >= or ="),
        (lp() + "x >= 1", 7, "after End"),
        ("Minimize\n x\nSubject To\n x +", 4, "missing after '+'"),
    ],
)
def test_refusals_name_the_line(text, line, complaint):
    (fault,) = refusal(text).errors
    assert fault.location == f"line {line}" and complaint in fault.message


def test_costs_and_constants_may_be_any_finite_number():
    problem = read(lp(objective=" 1e25 x + 1e20"))
    assert (problem.cost[0], problem.offset) == (1e25, 1e20)
    assert refusal(lp(objective=" x + 1e400")).errors[0].location == "offset"
    assert "finite" in refusal(lp(objective=" 1e400 x")).detail


def test_relaxed_binaries_lie_between_zero_and_one():
    problem = read(lp(rest="Binaries\n x\nGenerals\n y"), relax_integrality=True)
    assert problem.upper.tolist() == [1, INF]


@pytest.mark.parametrize("name", ["x,y", "x/2", "x/2.5", "½x", "x²", "$3x"])
def test_a_name_that_looks_like_arithmetic_gets_a_warning_in_a_tools_file(name):
    problem = read("\\ Model m\n" + lp(f" r: {name} >= 2"))
    assert problem.variable_names == ("x", "y", name)
    assert [w for w in problem.warnings if f"{name!r} was read as the name" in w]


@pytest.mark.parametrize("name", ["flow(1,2)", "kg/m", "x.2", "größe", "US$"])
def test_an_ordinary_name_gets_none(name):
    assert read(lp(f" r: {name} >= 2")).warnings == ()


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        (lp().replace("\n", ""), "--data-binary"),
        ("\\ a comment" + lp().replace("\n", ""), "--data-binary"),
    ],
)
def test_a_common_slip_gets_its_hint(text, hint):
    with pytest.raises(simplexd.SimplexdError) as caught:
        read(text)
    assert hint in caught.value.detail
