"""Models as people type them, each beside the LP file that says the same."""

import json
from math import inf

import pytest

import simplexd
from tests.support.cases import CASES
from tests.support.reading import assert_same_numbers, problem_of, read, refusal

TYPED = json.loads((CASES / "typed/expected.json").read_text())


def lp(rows="x + y <= 4", bounds="", objective="3 x + 2 y"):
    return read(f"\\ Model\nMaximize\n{objective}\nSubject To\n{rows}\nBounds\n{bounds}\nEnd")


@pytest.mark.parametrize("name", TYPED)
def test_the_typed_cases(name):
    result = simplexd.solve(simplexd.read(CASES / "typed" / name))
    assert result.objective == pytest.approx(TYPED[name]["objective"])
    assert TYPED[name].get("warns", "") in " ".join(result.warnings)


@pytest.mark.parametrize(
    "text",
    [
        "Maximize Z = 3x + 2y\nsubject to\n x + y \u2264 4\n x, y \u2265 0",
        "max 3x + 2y\ns.t. x + y <= 4\n x >= 0\n y >= 0",
        "MAX: 3*x + y*2; x + y <= 4; x >= 0, y >= 0;",
        "# a plan\nmaximise total profit = 3x\n + 2y\nsubject to the constraints:\n x + y <=\n 4",
        "max f(x, y) = 3x + 2y s. t. x + y <= 4 and x >= 0 and y >= 0.",
        "Maximize\n profit: 3x + 2y\n4 >= x + y // wood\nwhere x, y are non-negative",
        "max 3x + 2y, st 2(x + y)/2 <= 8/2, 0 <= x, y",
        "max 6x/2 + (x + 4y)/2 - \u00bdx\nsuch that\n 1. x <= 4 - y\nall variables nonnegative",
        "max 3x + 2y\nst\n 2) x + y < 4\nend",
        "max 3x - -2y\n x + y + 1 <= 5 (wood)\n x,y >= 0",
        "max 3\U0001d465 + 2y\n(1) -(-x - y) <= 4",
        "Max. Z = 3x + 2y (profit)\nS/T\n(a) x + y <= 4\nall variables >= 0",
        "z = 3x + 2y -> max\n(3) x + y <= 4 ... (i)\nx, y \u2208 \u211d+",
        "Objective: maximize {3x + 2y}\n[wood] x + y \\leq 2 \\cdot 2\nx >= 0 y >= 0",
        "TITLE A plan\n! in LINDO\nMAX 3 x + 2 y\nST\n2) x + y < 4 ! wood\nEND",
        "Objective function:\nMaximize \U0001d44d = 3\u2217x + 2y (total profit)\n"
        "\U0001d460.\U0001d461. x + y < = 4 (man-hours)\n& x, y >= 0 (non-negativity)",
        "max z = 3x + 2y (1)\nsubject to (s.t.)\nx + y <= 4 -----(2)\n"
        "x >= 0 (Sign restriction)\ny >= 0 (Sign restriction)",
        "Let x = number of doors\nLet y = number of windows\nZmax = 3x + 2y\nSub. to\n"
        "* x + y <= 4 \u2026\u2026(1)\n* (x, y) >= 0",
        "(P) max 3x + 2y (3.1)\nSubjected to\ni. x + y <= 4 (3.2)\nx, y continuous",
        "Find the maximum value of z = 3x + 2y\nx + y \uf0a3 4(labour)\nSigns: x >= 0, y >= 0",
        "MODEL:\nMAX = 3*x + 2*y;\nwood: x + y <= 0.04*10^2 (hours/week);\nEND",
        "Maximize profit 3x + 2y\nx + y <= 4, (1)",
        "\\begin{align*}\n\\max_{x,y} \\quad & 3x + \\frac{4}{2}y \\\\\n"
        "\\text{s.t.} \\quad & x + y \\leqslant 4 \\\\ & x, y \\ge 0\n\\end{align*}",
    ],
)
def test_ways_to_write_one_model(text):
    problem = read(text)
    assert_same_numbers(problem, lp())
    assert (problem.variable_names, problem.warnings) == (("x", "y"), ())


@pytest.mark.parametrize(
    ("typed", "bounds"),
    [
        ("x free", "x free"),
        ("free x, y", "x free\ny free"),
        ("x >= 0, y unrestricted in sign", "y free"),
        ("x, y urs\n y >= -2", "x free\ny >= -2"),
        ("x <= 0", "-inf <= x <= 0"),
        ("x >= -5", "x >= -5"),
        ("x > -\u221e", "x free"),
        ("1 <= x <= 3", "1 <= x <= 3"),
        ("x,y >= 1/2", "x >= 0.5\ny >= 0.5"),
        ("1 <= x, y <= 3", "1 <= x <= 3\n1 <= y <= 3"),
        ("x, y <= 3\nx, y >= 0", "x <= 3\ny <= 3"),
        ("bounds\n 2x <= 6", "x <= 3"),
        ("x \u2208 R", "x free"),
        ("x >= 0 (y free)", "y free"),
        ("x >= 0\n(y is unconstrained)", "y free"),
        ("y: free", "y free"),
        ("Free: y", "y free"),
        ("x >= 0, y u.r.s.", "y free"),
        ("x >= -2 (floor)", "x >= -2"),
        ("x <= 0 (sign restriction)", "-inf <= x <= 0"),
        ("x <= 0\nall variables >= 0", "x <= 0"),
        ("1 <= x <= 2, all free", "1 <= x <= 2\ny free"),
        ("END\nFREE x\nSUB y 3\nSLB y -1", "x free\n-1 <= y <= 3"),
    ],
)
def test_what_is_a_bound(typed, bounds):
    assert_same_numbers(read(f"max z = 3x + 2y\nst\n x + y <= 4\n {typed}"), lp(bounds=bounds))


@pytest.mark.parametrize(
    ("typed", "rows"),
    [
        ("x <= 4\n y >= 1\n floor: x >= 0", "x <= 4\n y >= 1\n x >= 0"),
        ("x + y < 4  x < 3  -x + y < 1", "x + y <= 4\n x <= 3\n -x + y <= 1"),
        ("x <= 4 - y <= 9", "x + y <= 4\n -y <= 5"),
        ("x <= y <= 4", "x - y <= 0\n y <= 4"),
        ("1 <= x + y + 1 <= 4", "0 <= x + y <= 3"),
        ("1. x + y <= 4\n2. x - y <= 1", "x + y <= 4\n x - y <= 1"),
        ("x + y <= 4\n2. x - y <= 1", "x + y <= 4\n 2 x - y <= 1"),
        ("x <= 4 ---(1)\ny <= 6 ------ (2)", "x <= 4\n y <= 6"),
        ("x <= 4 (17)\ny <= x (18)", "x <= 4\n y - x <= 0"),
        ("x + y <= 12 2x + y <= 16 x, y >= 0", "x + y <= 12\n 2 x + y <= 16"),
        ("x <= 2 y, x >= 1", "x - 2 y <= 0\n x >= 1"),
        ("x <= (x + y) (0.25)", "0.75 x - 0.25 y <= 0"),
        ("x <= 0.5 (2y)", "x - y <= 0"),
        ("x <= (1/2) (y)", "x - 0.5 y <= 0"),
        ("x - y = 2 (u - v)", "x - y - 2 u + 2 v = 0"),
        ("x <= 40(60)", "x <= 2400"),
        ("k = 4,\nx <= 9", "k = 4\n x <= 9"),
        ("all: x <= 4\nall + y <= 6\ny <= 1", "x <= 4\n all + y <= 6\n y <= 1"),
        ("- x - y <= -1\n- 2x - y <= -3", "-x - y <= -1\n -2 x - y <= -3"),
        ("x + y <= 4\n -x + y <= 1", "x + y <= 4\n -x + y <= 1"),
    ],
)
def test_what_is_a_row(typed, rows):
    assert_same_numbers(read(f"max z = 3x + 2y\n{typed}"), lp(rows))


def test_names_with_indices_stay_names_and_an_ellipsis_counts():
    problem = read(
        "min z = x(1,2) + y[a,b] + x\u2081 + x2 + x3\n oak wood: x1 >= 1\n x1, ..., x3 free"
    )
    assert problem.variable_names == ("x(1,2)", "y[a,b]", "x1", "x2", "x3")
    assert problem.constraint_names == ("oak wood",) and (problem.lower < 0).sum() == 3


@pytest.mark.parametrize(
    ("typed", "lower"),
    [
        ("xj >= 0 for all j", [0, 0]),
        ("x_i \u2265 0, i = 1,2", [0, 0]),
        ("xj >= 0 (j = 1, ..., 1)\nx2 free", [0, -inf]),
        ("xi >= 3", [3, 3]),
        ("xi >= 3 for all i", [3, 3]),
        ("all xj >= 3", [3, 3]),
        ("3 <= x <= 4", [3, 3]),
        ("xj >= 3\nxj <= 4", [3, 3]),
        ("3 <= xi <= 4, i = 2,...,n", [0, 3]),
        ("xi >= 3 (i = 0, 1)", [3, 0]),
        ("xi >= 3, i = 1,n", [3, 3]),
        ("xj free for all j", [-inf, -inf]),
        ("xj >= 0 for all j\nx2 <= 0", [0, 0]),
    ],
)
def test_an_index_stands_for_each_of_a_family(typed, lower):
    problem = read(f"min z = x1 + x2\nx1 + x2 >= 1\n{typed}")
    assert (problem.variable_names, problem.lower.tolist()) == (("x1", "x2"), lower)


def test_a_family_may_have_two_indices_and_a_list_two_families():
    grid = "min x11 + x12 + x21 + x22\nxij >= 1 (i = 2, 3; j = 1, 2)"
    assert read(grid).lower.tolist() == [0, 0, 1, 1]
    assert read("min x1 + x2 + y1\nxj, yj >= 1, j = 0,1").lower.tolist() == [1, 0, 1]


def test_a_name_that_is_compared_with_a_variable_is_no_family():
    problem = read("max z = x1 + x2\nx1 <= x\nx <= 4")
    assert (problem.rows, problem.upper.tolist(), problem.warnings) == (2, [inf] * 3, ())


def test_accents_and_full_width_signs_have_one_spelling():
    problem = read("max z = cafe\u0301\ncaf\u00e9 \uff0b \uff59 \uff1c\uff1d \uff14")
    assert (problem.variable_names, problem.row_upper.tolist()) == (("caf\u00e9", "y"), [4])


def test_the_objective_may_be_named_after_one_of_its_own_variables():
    assert simplexd.solve("max z = x + 2z\nx + z <= 3").objective == 6


@pytest.mark.parametrize("first", ["profit = gross income - cost", "x is free", "x + y <= 1"])
def test_a_condition_before_the_objective_is_not_skipped(first):
    assert refusal(f"{first}\nmax x\nx <= 4").errors[0].location == "line 1"


def test_all_variables_are_the_later_ones_too_and_an_ellipsis_keeps_its_zeros():
    assert read("min x\nall variables >= 1\nx - y >= 5").lower.tolist() == [1, 1]
    assert read("min x01 + x02 + x03\nx01, ..., x03 >= 1").lower.tolist() == [1, 1, 1]


def test_a_whole_lp_file_keeps_its_rows_and_its_odd_names():
    problem = read("max\n obj: x + x/2\nst\n a: x + x/2 <= 1e1\n b: x >= 0\nbounds\nend")
    assert (problem.variable_names, problem.rows) == (("x", "x/2"), 2)
    assert read("max\n obj: ship/1\nst\n a: ship/1 <= 4\nend").variable_names == ("ship/1",)
    for end in ("", "end"):
        pointed = read(f"max x + y\nst\n1. x <= 4.\n2. y <= 3.\n{end}")
        assert pointed.coefficients.tolist() == [1, 2]
    assert read("max x + y\nst\n x + y <= 4\n x >= 0\nend").rows == 2
    assert "cannot be negative" in read("min x\nst\n x >= -5\nend").warnings[0]


@pytest.mark.parametrize(
    ("text", "objective", "warning"),
    [
        ("max 2e1 + 3e2\nst\n 2e1 + 4e2 <= 4\nend", 4, "'2e1' was read as 2 times e1"),
        ("max e1\nst\n e1 <= 2e1\nend", 20, "'2e1' was read as a number"),
        ("max z = 1e1 e1\n e1 <= 2e1", 200, "'2e1' was read as a number"),
        ("max 3D+2E+4F\nst\nD+E+F<=10\nend", 40, "'2E+4F' was read as two terms"),
        ("max 3E+2F\nst\n1E+2F <= 100", 300, "'3E+2' was read as a number"),
        ("max z = x\n3. x <= 6", 2, "read as a coefficient"),
        ("max z = x + y\nx <= 4 y <= 3", 7, "the rest of the line as another"),
        ("max z = x\nx <= 4  - y <= 9", 4, "read as one chain"),
        ("max x + y\nst\n1. x <= 4\n2. y <= 3\nend", 7, "read as a list"),
        ("max z = x1\nx1 <= 4\nx_1 <= 3", 4, "'x1' and 'x_1' are two"),
        ("max z = x + y\nx + y <= 4\nxy <= 3", 4, "'xy' was read as one variable"),
        ("max z = x\nx <= 4\nx(0.5) <= 1", 4, "'x(0.5)' was read as one variable"),
        ("max profit: x\nx <= 4\nprofit <= 3", 4, "'profit' names the objective"),
        ("min z = x\nfloor: x >= -2", 0, "'x' cannot be negative"),
        ("min z = x\n-x <= 2", 0, "'x' cannot be negative"),
        ("min z = x + v\nx + v >= -2\nx >= 0", 0, "'v' has no sign condition"),
        ("min z = x\nx >= 10 - protein", 0, "'protein' appears only once, and was read"),
        ("min z = x\nCutting - x <= 4", 0, "'Cutting' appears only once, and was read"),
        ("max z = x + y\n- x <= 4\n- y <= 3\n- x, y >= 0", 7, "dashes that start the lines"),
        ("min z = x + y\n- x + y >= 4\n- x + 2y >= 1", 4, "read as a minus sign"),
        ("max z = x1 + x2\n0 <= xj <= 1", 2, "'xj' was read as 'x1' and its like"),
        ("min z = x1 + x2\nxi + x1 >= 1", 0, "'xi' was read as one variable"),
        ("Maximize the profit\nmax z = x\nx <= 4", 4, "stands before the objective"),
        ("Let x = number of chairs, at most 2\nmax x\nx <= 4", 4, "stands before the objective"),
        ("max z = X + y\n x + y <= 1\n X <= 1", 2, "'X' and 'x' differ only in case"),
        ("min z = wheat + rye\n wheat + rye >= 1\n weat >= 1", 1, "'weat' appears only once"),
    ],
)
def test_a_doubt_gets_a_warning(text, objective, warning):
    result = simplexd.solve(read(text))
    assert result.objective == objective and warning in result.warnings[0]


@pytest.mark.parametrize(
    "names", ["x1 x2", "shipA shipB", "prod_a prod_b", "proda prodb", "make10 make1", "buy bay"]
)
def test_related_names_get_none(names):
    assert problem_of({"objective": dict.fromkeys(names.split(), 1)}).warnings == ()


@pytest.mark.parametrize(
    ("statement", "complaint"),
    [
        ("x + y <= 40 hours", "'hours' is no variable"),
        ("x + y <= 1,00", "decimal comma"),
        ("x + y <= $40", "currency"),
        ("x + y <= 4 -- wood", "a comment starts with #"),
        ("x <= 2\\frac{1}{2}", "frac' is not read here"),
        ("\\text{and } \\sum x <= 1", "sum' is not read here"),
        ("x <= 4 --- wood", "a comment starts with #"),
        ("x <= 18(1)", "may be a factor or a name"),
        ("x <= y (17)", "may be a factor or a name"),
        ("(3) (x + y) <= 12", "may be a factor or a name"),
        ("x, y >= 0 (integer)", "'x' is integer"),
        ("x, y >= 0 (both whole numbers)", "'x' is integer"),
        ("Integer: x, y >= 0", "'x' is integer"),
        ("x, y >= 0\ninteger", "'x' is integer"),
        ("x, y >= 0 (integer values)", "on a line of their own"),
        ("xi + y <= 1 for all i", "write out each row"),
        ("x1 + x4 <= 9\nxi <= 1, i = 1,4", "write a range as"),
        ("# note\n" + "/* " * 9, "has no */"),
        ("x <= " * 40 + "1", "at most 32 relations"),
        ("x1, ..., x1000 >= 0\n" * 1001, "over 1,000,000 names"),
        ("x + y >= 40 grams (protein)\nx >= 5 grams (fat)", "'grams' is no variable"),
        ("x + y <= 40 hours, x <= 3", "'hours' is no variable"),
        ("x + y <= 0.5 (60)", "may be a factor or a name"),
        ("x <= 0.5 (y)", "may be a factor or a name"),
        ("(3) x + (2) y <= 12", "may be a factor or a name"),
        ("x <= 2y\n + 5\ny <= 3", "may end the constraint above"),
        ("x y <= 4", "not 'y'"),
        ("x(y + 1) <= 4", "product of variables"),
        ("1/x <= 4", "division by a variable"),
        ("x/0 <= 4", "division by zero"),
        ("x\u00b2 <= 4", "a power"),
        ("2(x + y <= 4", "not '<='"),
        ("x + y", "expected <=, >= or ="),
        ("x + z <= 4", "names the objective"),
        ("x, y >= 0 and integer", "'x' is integer"),
        ("x, y >= 0 integer", "'x' is integer"),
        ("int y", "'y' is integer"),
        ("x1, ..., y5 >= 0", "an ellipsis"),
        ("(" * 33 + "x" + ")" * 33 + " <= 1", "32 deep"),
        ("(" * 500_000, "32 deep"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals_name_the_cause(statement, complaint):
    assert complaint in refusal(f"max z = 3x + 2y\n{statement}").detail
