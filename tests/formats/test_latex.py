"""LaTeX as lecture notes and chat programs write it."""

import pytest

from simplexd.formats.algebra.symbols import OPERATORS
from tests.support.reading import assert_same_numbers, read, refusal

PLAIN = read("max 3x_1 + 0.5x_2\nx_1 + x_2 <= 4\nx_1 - x_2 >= -1000")


@pytest.mark.parametrize(
    "text",
    [
        r"""Maximize $z = 3x_1 + \frac{1}{2}x_2$ subject to $x_1 + x_2 \le 4$,
        $x_1 - x_2 \geqslant -1\,000$, and $x_1, x_2 \ge 0$.""",
        r"""\[ \begin{array}{r@{\;}rcrcl} % the plan
        \max & 3x_{1} & + & \tfrac12 x_{2} \\[2mm] \hline
        \mbox{s.\,t.} & x_1 & + & x_2 & \leq & 4 \tag{1} \label{wood} \\
        & x_1 & - & x_2 & \geq & -10^{3} \nonumber \\
        & \multicolumn{3}{r}{x_j} & \geq & 0 \quad \forall j \in \{1, \dots, 2\}
        \end{array} \]""",
        r"""$$f = 3 \cdot x_1 + x_2 \div 2 \to \max$$
        $$\left\{ \begin{aligned} x_1 + x_2 &\le 4 && \text{(wood)} \\
        x_1 - x_2 &\ge -1\,000 \quad \text{the balance} \end{aligned} \right.$$""",
        r"""**Objective function:**
        \[
        \text{Maximize } Z = 3x_1 + 0.5x_2
        \]
        **Subject to:**
        1. **Wood:**
           \[ x_1 + x_2 \leq 4 \]
        - \( x_1 - x_2 \geq -1000 \)
        - \( x_1 \geq 0, \quad x_2 \geq 0 \)
        Where:
        - \( x_1 \) is the number of doors""",
        r"""\underset{x_1, x_2 \in \mathbb{R}_+}{\text{maximize}}\ 3x_1 + \dfrac{x_2}{2}
        \text{s.t.}\ \left(x_1 + x_2\right) \le 4,\ x_1 - x_2 \ge -1000""",
        r"""{\displaystyle {\begin{aligned}z^* = \max_{x} \;&3x_1+0.5x_2\\{\text{subject to }}
        &x_1+x_2\leq 4\\&x_1 - \\ & \quad x_2\geq -1000\end{aligned}}}""",
        "max 3x_1 + 0.5x_2\n\\quad x_1 + x_2 \\le 8 \\div 2\n\\quad x_1 - x_2 \\ge -1000",
    ],
    ids=["inline", "array", "brace", "chat", "underset", "wiki", "bare"],
)
def test_ways_to_write_one_model(text):
    problem = read(text)
    assert_same_numbers(problem, PLAIN)
    assert (problem.variable_names, problem.warnings) == (("x_1", "x_2"), ())


@pytest.mark.parametrize("spelling", [each for each in OPERATORS if OPERATORS[each][0] == "r"])
def test_each_relation_has_its_own_direction(spelling):
    problem = read(f"max z = x + y\nx + y {spelling} 4")
    is_less = spelling.startswith(("<", "=<", "\\l")) or spelling in "\u2264\u2266\u2a7d\uf0a3"
    is_equal = spelling in ("=", "==", ":=", "\uf03d")
    assert (problem.row_lower[0] == 4, problem.row_upper[0] == 4) == (
        not is_less,
        is_less or is_equal,
    )


def test_names_may_be_greek_or_have_words_for_indices():
    problem = read(r"$\min \lambda_1 + x_{\text{wood}} + \mathbf{y}_{2} + w_{1,2} + u^+ - u^-$")
    assert problem.variable_names == ("λ_1", "x_wood", "y_2", "w_{1,2}", "u^+", "u^-")


def test_a_condition_under_the_sense_counts():
    model = r"\min_{x \in \mathbb{R}^2} x_1 + x_2" + "\nx_1 + x_2 \\ge -3\n"
    assert (read(model).lower < 0).all()
    assert not read(model + r"x \ge 0").lower.any()


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        (r"\sum_{j=1}^{2} x_j \le 4", "sum over an index"),
        (r"x_1 + \cdots + x_9 \le 4", "sum over an index"),
        (r"\left| x_1 - x_2 \right| \le 4", "absolute value"),
        (r"\max\{x_1, x_2\} \le 4", "'max' is a function"),
        (r"\sqrt{x_1} \le 4", "a function"),
        (r"x_1^2 \le 4", "a power"),
        (r"x_1 \neq 4", "no linear constraint"),
        (r"x_1 \approx 4", r"approx' is not read here"),
        (r"x_1 \le 30\% x_2", "as a decimal"),
        (r"x_1 \le 30% x_2", "as a decimal"),
        (r"x_1 \le \$30", "currency"),
        (r"x_1 \in [0, 4]", "write an interval"),
        (r"x_1 \in \{0, 1\}", "'x_1' is integer"),
        (r"x_1 \in \mathbb{Z}_{\ge 0}", "'x_1' is integer"),
        (r"x_1 \in \mathbb{R}_-", "read only before R"),
        (r"x_1 \le \frac{1}", "frac' is not read here"),
        (r"x_{t+1} \le 4", "no part of typed algebra"),
        (r"\begin{pmatrix} 1 & 2 \end{pmatrix} x \le 4", "matrix"),
    ],
)
def test_what_is_not_in_the_grammar_is_refused_by_name(statement, cause):
    (fault,) = refusal(f"$\\max x_1 + x_2$\n\\[ {statement} \\]").errors
    assert fault.location == "line 2" and cause in fault.message
