"""Each reading of docs/formats.md that concerns MPS."""

import numpy as np
import pytest

import simplexd
from tests.support.cases import cases
from tests.support.reading import read, refusal

INF = np.inf


def mps(head="", rows=" L r", columns=" x cost 1 r 2", rest="RHS\n B r 4"):
    return f"NAME test\n{head}\nROWS\n N cost\n{rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA\n"


@pytest.mark.parametrize(("path", "expected"), cases("files"))
def test_dialects_give_their_known_answers(path, expected):
    result = simplexd.solve(simplexd.read(path))
    assert (result.status, result.objective) == (
        expected["status"],
        pytest.approx(expected["objective"]),
    )


def test_fixed_format_keeps_spaces_and_takes_blank_set_names():
    problem = read(
        mps(
            rows=" L  MY ROW",
            columns="    MY X      cost                 1   MY ROW               2",
            rest="RHS\n              MY ROW    4\nBOUNDS\n UP           MY X      3",
        ).replace(" N cost", " N  cost")
    )
    assert (problem.variable_names, problem.constraint_names) == (("MY X",), ("MY ROW",))
    assert (problem.row_upper[0], problem.upper[0]) == (4, 3)


def test_the_objectives_rhs_is_minus_the_constant():
    assert read(mps(rest="RHS\n B cost 7")).offset == -7


def test_further_n_rows_are_dropped_with_a_warning():
    problem = read(mps(rows=" N other\n L r", columns=" x other 5 cost 1\n x r 2"))
    assert (problem.rows, problem.cost[0]) == (1, 1)
    assert "'other'" in problem.warnings[0]


@pytest.mark.parametrize(
    ("kind", "width", "sides"),
    [("E", 3, (4, 7)), ("E", -3, (1, 4)), ("L", -3, (1, 4)), ("G", -3, (4, 7)), ("G", 0, (4, 4))],
)
def test_ranges(kind, width, sides):
    problem = read(mps(rows=f" {kind} r", rest=f"RHS\n B r 4\nRANGES\n R r {width}"))
    assert (problem.row_lower[0], problem.row_upper[0]) == sides


def test_a_negative_upper_bound_alone_frees_the_lower_with_a_warning():
    alone = read(mps(rest="BOUNDS\n UP B x -1"))
    assert alone.lower[0] == -INF and "minus infinity" in alone.warnings[0]
    both = read(mps(rest="BOUNDS\n UP B x -1\n LO B x 0"))
    assert (both.lower[0], both.warnings) == (0, ())


@pytest.mark.parametrize("gap", [" ", "\n    ", "\n"])
@pytest.mark.parametrize("word", ["MAX", "MAXIMIZE", "MIN", "MINIMIZE", "max"])
def test_objsense(gap, word):
    assert read(mps(head=f"OBJSENSE{gap}{word}")).sense == word[:3].lower()


def test_pulps_sense_comment_counts_with_a_warning():
    problem = read("*SENSE:Maximize\n" + mps())
    assert problem.sense == "max" and "*SENSE" in problem.warnings[0]
    assert read("*SENSE:Maximize\n" + mps(head="OBJSENSE MIN")).sense == "min"


def test_huge_bounds_are_infinite():
    problem = read(mps(rest="RHS\n B r 1e20\nBOUNDS\n LO B x -1e20\n UP B x Infinity"))
    assert (problem.row_upper[0], problem.lower[0], problem.upper[0]) == (INF, -INF, INF)


@pytest.mark.parametrize(
    ("section", "field", "value"),
    [
        ("RHS\n A r 4\n B r 9", "row_upper", 4),
        ("RANGES\n A r 1\n B r 9", "row_lower", -1),
        ("BOUNDS\n UP A x 4\n UP B x 9", "upper", 4),
    ],
)
def test_only_the_first_set_counts_with_a_warning(section, field, value):
    problem = read(mps(rest=section))
    assert getattr(problem, field)[0] == value and "'B'" in problem.warnings[0]


def test_lower_case_unindented_lines_and_a_column_named_like_a_section():
    problem = read("name t\nrows\nn c\ng r\ncolumns\nRHS c 1 r 1\nrhs\nRHS r 2\nendata")
    assert (problem.variable_names, problem.row_lower[0]) == (("RHS",), 2)


@pytest.mark.parametrize(
    ("text", "line", "complaint"),
    [
        (mps(columns=" x r 1\n y r 1\n x r 2"), 9, "already has an entry in row 'r', on line 7"),
        (mps(columns=" x cost 1\n x cost 2"), 8, "on line 7"),
        (mps(rest="RHS\n B r 1\n B r 2"), 10, "on line 9"),
        (mps(rest="BOUNDS\n UP B x 1\n UP B x 2"), 10, "on line 9"),
        (mps(rows=" L r\n G r"), 6, "already declared on line 5"),
        (mps().replace("ENDATA\n", ""), 9, "cut short"),
        (mps() + mps(), 11, "follows ENDATA"),
        (mps(rest="QUADOBJ\n x x 1"), 8, "quadratic"),
        (mps(rest="QCMATRIX r\n x x 1"), 8, "quadratic"),
        (mps() + "QSECTION cost\n", 11, "quadratic"),
        (mps(rest="SOS\n S1 SOS s 1"), 8, "SOS"),
        (mps(rest="INDICATORS\n IF r x 1"), 8, "indicator"),
        (mps(rest="BOUNDS\n SC B x 1"), 9, "semi-continuous"),
        (mps(columns=" x r 1,5"), 7, "decimal comma"),
        (mps(columns=" x r nan"), 7, "not a number"),
        (mps(columns=" x r 1_0"), 7, "not a number"),
        (mps(columns=" x r 1e400"), 7, "finite"),
        (mps(columns=" x s 1"), 7, "'s' is not declared"),
        (mps(rest="BOUNDS\n XX B x 1"), 9, "bound type"),
        (mps(rest="BONUDS\n UP B x 1"), 8, "not an MPS section"),
        (mps(head="OBJSENSE UP"), 2, "MAX or MIN"),
    ],
)
def test_refusals_name_the_line(text, line, complaint):
    (fault,) = refusal(text).errors
    assert fault.location == f"line {line}" and complaint in fault.message


@pytest.mark.parametrize(
    ("text", "upper"),
    [
        (mps(columns=" M 'MARKER' 'INTORG'\n x cost 1 r 2\n M 'MARKER' 'INTEND'"), 1),
        (mps(columns=" M 'MARKER' 'INTORG'\n x cost 1 r 2", rest="BOUNDS\n LO B x 2"), INF),
        (mps(rest="BOUNDS\n BV B x"), 1),
        (mps(rest="BOUNDS\n UI B x 5"), 5),
    ],
)
def test_integers_are_refused_by_name_or_relaxed(text, upper):
    assert "'x' is integer" in refusal(text).detail
    relaxed = read(text, relax_integrality=True)
    assert relaxed.upper[0] == upper and "relaxed" in relaxed.warnings[0]


def test_a_coefficient_of_1e20_or_more_is_taken_as_given():
    assert read(mps(columns=" x r -1e30")).coefficients.tolist() == [-1e30]
