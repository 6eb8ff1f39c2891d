"""Every line of a typed model is a statement, a comment, or reported."""

import json

import pytest

import simplexd
from tests.support.reading import assert_same_numbers, read, refusal

HEAD = "max z = 3x + 2y + w\nsubject to\n"


@pytest.mark.parametrize(
    ("wrapped", "warns"),
    [
        ("x +\ny - w <= 4", False),
        ("x + y - w <=\n4", False),
        ("x + y - w\n<= 4", False),
        ("x\n+ y - w <= 4", False),
        ("(x\n+ y) - w <= 4", False),
        ("wood:\nx + y - w <= 4", False),
        ("Resources:\nwood: x + y - w <= 4", False),
        ("x + y\n  - w <= 4", True),
        ("wood: x + y\n-w <= 4", True),
    ],
)
def test_a_row_may_go_on_in_the_next_line(wrapped, warns):
    problem = read(HEAD + wrapped)
    assert_same_numbers(problem, read(HEAD + "x + y - w <= 4"))
    assert ["line 3" in each for each in problem.warnings] == [True] * warns


@pytest.mark.parametrize("end", ["", "\nend"])
@pytest.mark.parametrize(
    "lines",
    [
        "3y <=\n2x + 3y <= 24",
        "3y <=\nx, y >= 0",
        "3y <=\nw free",
        "3y <= 4 +\nx <= 2",
        "x + y\n-x + 3y <= 6",
        "x + y\n - x + 3y <= 6",
        "x + y\nw <= 6",
        "x + y - 4\nx <= 6",
        "x + y <= (1)\nw <= 6 (2)",
        "x must be at least twice y",
        "The budget is 40",
        "x is not free",
        "free",
        "x >= 0, y <= 5 (unrestricted)",
        "Integer constraints: x, y >= 0",
    ],
)
def test_an_unfinished_or_worded_line_is_refused_at_its_line(lines, end):
    head = "max 3x + 2y + w\nsubject to\n"
    assert refusal(head + lines + end).errors[0].location == "line 3"


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (HEAD + "x <= 4\nSolve it graphically", "line 4: 'Solve it graphically' stands among"),
        (HEAD + "x <= 4 (y may be negative)", "line 3: 'y may be negative' was read as a name"),
        (HEAD + "Either: x <= 4\nOr else: y <= 4", "line 4: 'Or else' was read as a name"),
        (HEAD + "x <= 4 # y is integer", "line 3: '# y is integer' is a comment"),
        (HEAD + "#1 x <= 4", "line 3: '#1 x <= 4' is a comment"),
        (HEAD + "x <= y // 2", "line 3: '// 2' is a comment"),
        (HEAD + "x <= 4 ! wood; y <= 3", "line 3: the comment runs on past its ;"),
        (HEAD + "x, y, w >= 0\ny free", "line 4: 'y' is called free"),
        (HEAD + "x >= -5\nend", "line 3: this lets the variable be negative"),
        (HEAD + "Minimize: c = x + y", "line 3: this is a constraint"),
        (HEAD + "x <= 1,500", "line 3: a comma was read as a thousands separator"),
        (HEAD + "cost(x) <= 4", "'cost(x)' was read as one variable"),
        (HEAD + "\u0445 <= 4", "one has a Cyrillic letter"),
        (HEAD + "x <= 4\n\\c2: x <= 2", "line 4: '\\\\c2: x <= 2' is a comment"),
        (HEAD + "x <= 3 (Dept-1)\ny <= 2 (Dept-2)", "line 4: 'Dept' appears only where a remark"),
        (HEAD + "x <= 3*8 hrs\ny <= 2*8 hrs", "line 4: 'hrs' appears only where a remark"),
        (HEAD + "x <= 9\nOptimal solution:\nx = 4", "'Optimal solution' was read as a name"),
        (HEAD + "Labour:\n- x + y <= 4\nWood:\n- x <= 6", "line 4, line 6: the dash"),
        (HEAD + "x <= 1{,}250", "line 3: a comma was read as a thousands separator"),
        (HEAD + "MIN = 2x + y", "line 3: this is a constraint"),
        ("max z = x_A + x_B\nx_i <= 3", "'x_i' has a bound but is used nowhere else"),
        ("max 3e1+2e2\ne1+2e2<=6", "line 2: '2e2' was read as a number"),
        ('{"problem": {"objective": "3x + 100 dollars"}}', "'dollars' appears only once"),
        (HEAD + "x <= 4\n## Answer\nx = 3, y = 1", "line 5: these values were read as"),
        (HEAD + "### Labour: $x \\le 3$", "line 3: '### Labour"),
        (HEAD + "x <= 4, \\ y <= 3", "line 3: what follows the backslash is a comment"),
        (HEAD + "x <= y  -x + 2y <= 2", "line 3: several relations were read as one chain"),
        ("max x\nst\nc: x + y\n-x + 2y <= 1\nend", "line 3: a row with no relation yet"),
        ("max: x;\nx + y\n-x + 2y <= 1;", "line 2: this line has no ;"),
        ("max: x;\nx + y <= 4\nw + 2v;", "line 2: this line has no ;"),
        ("min: x + y;\nx <= 0; # a\ny >= 0;", "line 2: this lets the variable be negative"),
        ("Maximize Z\n-x + 3y\nst\nx + y <= 1", "'Z' is only in the objective"),
        ("Maximize:\n- 3x + 2y\nst\nx + y <= 1", "line 2: the dash that starts the line"),
        ("min Abs[x]\nst\nx >= 1", "'Abs[x]' was read as one variable"),
        ("max z = x1\nxl <= 4", "'x1' and 'xl' are two variables"),
        ("min z\nz = x - y\ny <= 4", "line 2: 'z' is at least zero"),
        ("max profit - 3x\nx <= 4", "line 1: 'profit' appears only once"),
        ("- max x\nx <= 4", "line 1: the sign before the objective"),
        ("MAX = x;\n! the limit\nx <= 4;", "line 2: the comment ends here, but in LINGO"),
        ("max x + y\nst\n x - 4\n y <= 4\nend", "line 3: a row with no relation yet"),
        ("max x + y\nst\n x\n - y <= 4\nend", "line 3: a row with no relation yet"),
    ],
)
def test_a_choice_between_two_readings_is_reported_with_its_line(text, warning):
    assert warning in " ".join(read(text).warnings)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("var x;\nmaximize z: x;\ns.t. c: x <= 4;", "AMPL or MathProg"),
        ("maximize z: x;\nvar x >= 0;", "AMPL or MathProg"),
        ("MAX = x;\n@FREE(x);", "LINGO"),
        ("Variables z;\nobj.. z =e= 4;\nSolve m using lp maximizing z;", "GAMS"),
        ("dvar float+ x;\nmaximize x;", "OPL"),
        ("m = LpProblem('a', LpMaximize)\nm += x", "a program"),
        ("min abs(x - 5)\nx <= 4", "absolute value"),
        ("min max(x,y)\nx + y >= 4", "'max(x,y)' is a function"),
        ("min max (x, y)\nx + y >= 4", "'max' is a function"),
        ("min x + y\nst\ny >= abs (x)", "absolute value"),
        ("min abs(x) + y\nst\nx + y >= 4\nend", "absolute value"),
        ("min x\nf(x) >= 4", "'f(x)' is a function"),
        ("min sum(x)\nx >= 4", "sum over an index"),
        ("min sum_i x_i\nx_1 >= 4", "sum over an index"),
        ("min x\u2074\nx >= 4", "a power"),
        ("min y\ny in {0,1}", "'y' is integer"),
        ("min x + y\nx <= 10,200 <= y", "decimal comma"),
        ("Maximize and minimize z = x\nx <= 4", "not both"),
        ("max x\nmin y\nx + y <= 4", "may be a part of the model"),
        ("max 3x + 2y (4.1)\nx + y <= 4", "may be a factor or a name"),
        ("max x + a\n(a) -x <= 4", "may be a factor or a name"),
        ("$\\max 0{,}125x$\nx <= 4", "decimal comma"),
        ("max x\nx <= 4\nDual:\nmin 4 + y", "second objective"),
        ("max x\nnp.abs(x) <= 4", "a function"),
        ('{"problem": {"objective": "min -3x + y"}}', "goes in `sense`"),
        ('{"problem": {"constraints": ["s.t. -x + y <= 3"]}}', "a heading"),
        ("$\\min_{x \\text{ integer}} x$\n$x \\ge 3$", "'x' is integer"),
        ("max x\n2\u00d7 + y <= 3", "a factor after the multiplication sign"),
        ("min x1 + x3 + x9\nx1, x3, ..., x9 >= 1", "an ellipsis"),
        ("Product x 3 units\nmax x\nx <= 4", "may be a part of the model"),
    ],
)
def test_what_is_not_typed_algebra_is_refused_by_name(text, cause):
    assert cause in refusal(text).detail


@pytest.mark.parametrize(
    "text",
    [
        "max 3x + 2y\n(a) -x + y <= 4\n(b) 1 <= x\n + y <= 9",
        "[gain] MAX = 3*x + 2*y;\n[a] -x + y <= 4;\n[b] 1 <= x + y\n <= 9;",
        "Maximize Z\n= 3x + 2y\n1. Labour limit\n$$-x + y \\le 4$$\nc#2: 1 <= x + y <= 9",
        "max 3x + 2y\nst max: -x + y <= 4 \\labour\n\\\\ x <= 2\n1 <= x + y <= 9",
        "max 3\\,x + 2\\,y\nst\n-x + y \\le4\n1 <= x + y <= 3\\times3\nend",
        "max 3x + 2\\ y\nst\na: -x + y <= 4\n#old: x <= 1\nb: 1 <= x + y <= 9\nend",
        "max: 3x + 2y;\n-x + y <= 3\u00bd + \u00bd;\n#c: x <= 1;\n1 <= x + y <= 9;",
        "max: 3x + 2y;\n1. -x + y <= 4;\n2. 1 <= x + y <= 9;",
        r"$\max\{ 3x + 2y : -x + y \le 4,\ 1 \le x + y \le 9,\ (x, y) \in \R^2_+ \}$",
        r"\max 3\text{x} + 2 & \text{y} \\ y \le x \textcolor{red}{+ 4} && \text{mix}"
        r"\\ 1 \le x {+} y \le 9",
    ],
)
def test_what_stands_round_a_row_is_no_part_of_it(text):
    assert_same_numbers(read(text), read("max 3x + 2y\n-x + y <= 4\n1 <= x + y <= 9"))


def test_a_keyword_may_name_a_variable():
    problem = read("max 3 general + 2 free\ns.t. 2 general + 5 free <= 40")
    assert problem.variable_names == ("general", "free")


def test_a_function_in_a_string_is_refused_too():
    assert "absolute value" in refusal(json.dumps({"problem": {"objective": "abs(x)"}})).detail
    assert "function" in refusal(json.dumps({"problem": {"constraints": ["ln(x) <= 1"]}})).detail


def test_a_lingo_comment_ends_at_its_semicolon():
    assert simplexd.solve("MAX = x + y; !both; x <= 4;\n!varnish; y <= 1; !done;").objective == 5


def test_thousands_are_read_where_no_list_is_possible():
    problem = read("max z = 1,200x\n2,500.5 x <= 1,000,000, x + y >= 100,000")
    assert (problem.cost[0], problem.coefficients[0]) == (1200, 2500.5)
    assert (problem.row_upper[0], problem.row_lower[1]) == (1e6, 1e5)
