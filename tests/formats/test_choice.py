"""The choice of a text's format, and the limits on what a text stands for."""

import json
import pickle

import pytest

import simplexd
from simplexd.formats.algebra import families
from simplexd.model.limits import Limits
from tests.support.reading import assert_same_numbers, problem_of, read, refusal

ROWS = "min x + y\nst\n x + y >= -20\n x >= -5\n"
NAMED = "min x + y\nst\n a: x + y >= -20\n b: x >= -5\n"
TEXTS = [
    ("NAME\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n", "mps"),
    (ROWS + "end\n", "lp"),
    (ROWS + "bounds\n y <= 4\n", "lp"),
    (NAMED, "lp"),
    (ROWS, "algebra"),
    (ROWS + " x <= 2 y\nend\n", "algebra"),
    (ROWS + " x,y <= 9\nend\n", "algebra"),
    (ROWS + " x/2 <= 9\nend\n", "algebra"),
    (ROWS + " y <= 100,000\nend\n", "algebra"),
    (ROWS + "\\quad x + 3y \\le 15\nend\n", "algebra"),
    ("Name: Ada\n" + ROWS, "algebra"),
    ("min: x + y;\nx + y >= -20;\nx >= -5;\n", "lp_solve"),
    ("min: x + y;\n2(x + y) >= -20;\nx >= -5;\n", "algebra"),
]


@pytest.mark.parametrize(("text", "chosen"), TEXTS)
def test_the_format_is_reported(text, chosen):
    assert simplexd.solve(text).stats.format == chosen


def test_the_format_of_json_and_of_a_problem_that_was_not_read():
    assert problem_of({"c": [1]}).format == problem_of({"objective": "x"}).format == "json"
    assert problem_of({"format": "algebra", "text": ROWS + "end"}).format == "algebra"
    problem = pickle.loads(pickle.dumps(read(ROWS)))
    assert simplexd.Model(problem).solve().stats.format == "algebra"
    assert simplexd.solve(simplexd.Problem(**vars(problem) | {"format": None})).stats.format is None


@pytest.mark.parametrize(
    "comment",
    [
        "note: first try: loose",
        "Model of a bakery",
        "Problem name: x",
        "end",
        "bounds",
        "max: x;",
        "x1,x2 x/2 2e1 abs(x)",
        "costs $3 to $5, where x \\le 4",
        "var x;",
        "a long remark\n" * 100_000,
    ],
    ids=lambda comment: comment[:20],
)
@pytest.mark.parametrize(("text", "chosen"), [each for each in TEXTS if "quad" not in each[0]])
@pytest.mark.slow
def test_a_comment_changes_nothing(text, chosen, comment):
    mark = {"mps": "*", "lp_solve": "//"}.get(chosen, "\\")
    comments = "".join(f"{mark} {line}\n" for line in comment.splitlines())
    first, rest = text.split("\n", 1)
    for commented in (comments + text, f"{first}\n{comments}{rest}"):
        problem = read(commented)
        assert problem.format == chosen
        assert_same_numbers(problem, read(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('// a plan\n{"problem": {"c": [1]}}', "JSON has no comments"),
        ('# a plan\n{"problem": {"c": [1]}}', "JSON has no comments"),
        ('```json\n{"problem": {"c": [1]}}\n```', "Markdown fence"),
        ("a,b\n" * 400_000, "starts no model"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_in_no_format_is_named(text, cause):
    error = refusal(text)
    assert error.status == 400 and cause in error.detail


RUNS = [f"x{first},...,x{first + 1000} >= 0" for first in range(1, 600_000, 1000)]


@pytest.mark.parametrize(
    "text",
    ["min x1\n" + "\n".join(RUNS), json.dumps({"problem": {"constraints": RUNS[:1]}})],
    ids=["text", "strings"],
)
def test_limits_are_met_before_a_list_is_written_out(text, monkeypatch):
    monkeypatch.setattr(families, "_names_in", lambda _: pytest.fail("a list was written out"))
    error = refusal(text, Limits(max_columns=500_000 if text[0] == "m" else 1000))
    assert error.status == 413 and "columns" in error.detail


def test_a_name_that_is_listed_twice_counts_once():
    assert read("min x1\n" + f"{RUNS[0]}\n" * 3, Limits(max_columns=1001)).columns == 1001
