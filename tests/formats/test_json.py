import json

import numpy as np
import pytest

from simplexd.model.limits import Limits
from tests.support.models import matrix_of
from tests.support.reading import read, read_request, refusal

INF = np.inf


def wrapped(**problem):
    return json.dumps({"problem": problem})


def row(**fields):
    return {"terms": {"x": 1}, **fields}


@pytest.mark.parametrize(
    "matrix",
    [
        [[1, 0, 2], [0, 3, 0]],
        {"shape": [2, 3], "indptr": [0, 2, 4], "indices": [2, 0, 1, 2], "data": [2, 1, 3, 0]},
        {"shape": [2, 3], "row": [1, 0, 0, 1], "col": [1, 2, 0, 1], "data": [1, 2, 1, 2]},
    ],
    ids=["dense", "csr", "coo"],
)
def test_matrices_are_stacked_in_order(matrix):
    blocks = {"A_ub": matrix, "b_ub": [1, 2], "A_eq": [[9, 9, 9]], "b_eq": [3]}
    problem = read(wrapped(c=[1, 1, 1], A=matrix, row_lower=[4, None], **blocks))
    assert matrix_of(problem).toarray().tolist() == [
        [1, 0, 2],
        [0, 3, 0],
        [9] * 3,
        [1, 0, 2],
        [0, 3, 0],
    ]
    assert problem.row_lower.tolist() == [-INF, -INF, 3, 4, -INF]
    assert problem.row_upper.tolist() == [1, 2, 3, INF, INF]


@pytest.mark.parametrize(
    "pair", [[None, None], [-INF, INF], ["-inf", "inf"], ["-Infinity", "+Infinity"], [-1e20, 1e30]]
)
def test_ways_to_say_no_bound(pair):
    for text in (
        wrapped(c=[1, 2], bounds=pair),
        wrapped(c=[1, 2], bounds=[pair, pair]),
        wrapped(objective={"x": 1}, bounds={"x": pair}),
    ):
        assert (read(text).lower[0], read(text).upper[-1]) == (-INF, INF)


def test_null_and_empty_stand_for_an_absent_matrix():
    problem = read(wrapped(c=[1], A_ub=None, b_ub=None, A_eq=[], b_eq=[], bounds=None))
    assert (problem.rows, problem.lower[0], problem.upper[0]) == (0, 0, INF)


@pytest.mark.parametrize("word", ["max", "MAX", "Maximize", "maximise", "minimize", "Min"])
def test_spellings_of_the_sense(word):
    assert read(wrapped(c=[1], sense=word)).sense == word[:3].lower()


def test_names_and_their_order():
    rows = [{"terms": {"c": 1}, "upper": 1}, {"name": "c1", "terms": {"b": 1}, "equal": 1}]
    fields = {"objective": {"b": 1}, "constraints": rows, "bounds": {"a": [0, 1]}}
    problem = read(wrapped(**fields))
    assert (problem.variable_names, problem.constraint_names) == (("b", "c", "a"), ("c1_", "c1"))
    assert "'a' has a bound but is used nowhere else" in problem.warnings[0]
    assert read(wrapped(variables=list("abcd"), **fields)).variable_names == tuple("abcd")


@pytest.mark.parametrize(
    ("text", "location", "complaint"),
    [
        (wrapped(c=[1, np.nan]), "problem.c[1]", "NaN"),
        (wrapped(c=[1], bounds=[0, np.nan]), "problem.bounds[1]", "NaN"),
        (wrapped(c=[INF]), "problem.c[0]", "finite"),
        (wrapped(c=[True]), "problem.c[0]", "expected a number"),
        (wrapped(c=[10**400]), "problem.c[0]", "number"),
        (wrapped(c=[1], bounds=[["inf", None]]), "problem.bounds[0][0]", '"-inf"'),
        (wrapped(c=[1], bounds=[[0]]), "problem.bounds[0]", "pair"),
        (wrapped(c=[1], bounds=[[0, 1]] * 2), "problem.bounds", "2 pairs"),
        ('{"problem": {"objective": {"x": 1, "x": 2}}}', "problem.objective.x", "twice"),
        ('{"problem": {"c": [1]}, "problem": {"c": [2]}}', "problem", "twice"),
        ('{"problem": {"objective": {"\\ud800": 1}}}', "problem.objective['\\ud800']", "surrogate"),
        (wrapped(c=[1, 1], A_ub=[[1, 1], [1]], b_ub=[1, 1]), "problem.A_ub[1]", "c has 2"),
        (wrapped(c=[1], A_ub=[[1]], b_ub=[1, 1]), "problem.b_ub", "A_ub has 1 rows"),
        (wrapped(c=[1], A_ub=[[1]]), "problem.b_ub", "needs b_ub"),
        (wrapped(c=[1], b_eq=[1]), "problem.b_eq", "A_eq is missing"),
        (
            wrapped(c=[1], b_ub=[1], A_ub={"shape": [1, 1], "row": [0], "col": [1], "data": [1]}),
            "problem.A_ub.col[0]",
            "out of range",
        ),
        (
            wrapped(
                c=[1],
                b_ub=[1],
                A_ub={"shape": [1, 1], "indptr": [0, 2], "indices": [0], "data": [1]},
            ),
            "problem.A_ub.indptr",
            "must rise",
        ),
        (wrapped(c=[1], a_ub=[[1]]), "problem.a_ub", "did you mean 'A_ub'"),
        (wrapped(objectve={"x": 1}), "problem.objectve", "did you mean 'objective'"),
        (wrapped(constraints=[row(uper=1)]), "problem.constraints[0].uper", "mean 'upper'"),
        (wrapped(constraints=[row()]), "problem.constraints[0]", "needs `lower`"),
        (wrapped(constraints=[row(equal=1, lower=0)]), "problem.constraints[0]", "beside"),
        (wrapped(constraints=[row(name="a", equal=1)] * 2), "problem.constraints[1].name", "[0]"),
        (wrapped(variables=["bread"], objective={"bred": 1}), "problem.objective.bred", "'bread'"),
        (wrapped(c=[1], objective={"x": 1}), "problem.objective", "do not mix"),
        (wrapped(c=[1], trace=True), "problem.trace", "inside `options`"),
        ('{"c": [1]}', "problem", 'wrap it as {"problem"'),
        ('{"problem": {"c": [1]}, "option": {}}', "option", "did you mean 'options'"),
        ('{"problem": {"c": [1]}, "options": {"pivot": 1}}', "options.pivot", "unknown option"),
        ('{"problem": {"objective": {"x": 1,5}}}', "line 1", "decimal comma"),
        ('{"problem":\n {"c": [1,]}}', "line 2", "comma cannot come last"),
        ('{"problem": {"c": [1]}, "options": {"<all>": 1}}', "options['<all>']", "unknown option"),
        ("{'problem': 1}", "line 1", "double quotes"),
        ('{"problem": {"c": [1', "line 1", "cut short"),
        (wrapped(format="lp", text="Minimize\n x y"), "line 2", "not 'y'"),
    ],
)
def test_refusals_name_the_place(text, location, complaint):
    fault = refusal(text).errors[0]
    assert fault.location == location and complaint in fault.message


def test_repeats_that_add_up_past_the_largest_number_are_refused():
    matrix = {"shape": [1, 1], "row": [0, 0], "col": [0, 0], "data": [1e308, 1e308]}
    assert "constraint 'c1'" in refusal(wrapped(c=[1], A_ub=matrix, b_ub=[1])).detail


def test_options_in_the_query_join_those_of_the_body_unless_they_clash():
    body = b'{"problem": {"c": [1]}, "options": {"seed": 1}}'
    options = read_request(body, {"trace": True}, Limits())[1]
    assert (options.seed, options.trace) == (1, True)
    assert refusal(body, seed=2).errors[0].location == "options.seed"
