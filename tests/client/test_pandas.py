"""Series and DataFrames in and out, results by name, and a model from a string."""

import pandas
import pytest

import simplexd

BAKERY = {
    "sense": "max",
    "c": pandas.Series({"bread": 1, "cake": 6}),
    "A_ub": pandas.DataFrame({"cake": [2, 1], "bread": [0, 1]}, index=["sugar", "oven"]),
    "b_ub": pandas.Series({"oven": 400, "sugar": 600}),
    "bounds": pandas.DataFrame({"low": [0, 0], "high": [None, 200]}, index=["cake", "bread"]),
}


def test_bounds_are_told_apart_by_their_labels():
    swapped = BAKERY | {"bounds": BAKERY["bounds"][["high", "low"]]}
    assert simplexd.solve(swapped).by_name() == {"bread": 100, "cake": 300}


def test_labels_become_names_and_are_matched_whatever_their_order(server):
    with simplexd.Client(server.url) as client:
        results = [simplexd.solve(BAKERY), simplexd.Model(BAKERY).solve(), client.solve(BAKERY)]
    for result in results:
        assert result.by_name() == {"bread": 100, "cake": 300}
        assert result.by_name("duals") == {"sugar": 2.5, "oven": 1}
        assert result.to_pandas().loc["constraint", "value"].to_dict() == {
            "sugar": 600,
            "oven": 400,
        }


def test_the_named_form_takes_series_and_unlabelled_parts_go_by_position():
    row = {"terms": pandas.Series({("a", 1): 1.0}), "lower": 2}
    assert simplexd.solve({"objective": row["terms"], "constraints": [row]}).by_name() == {"a,1": 2}
    mixed = simplexd.solve(BAKERY | {"A_eq": [[1, 0]], "b_eq": [50]})
    assert mixed.by_name("activities") == {"sugar": 600, "oven": 350, "c3": 50}
    assert simplexd.solve({"c": [1, 1]}).by_name() == {"x1": 0, "x2": 0}


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ({"c": pandas.Series({"bread": 1, "pie": 6})}, "has the label 'cake'"),
        ({"b_ub": pandas.Series([1, 2], index=["oven", "oven"])}, "used twice"),
        ({"c": pandas.Series({"bread": 1, "cake": None})}, "problem.c"),
        ({"c": pandas.Series({"bread": "one", "cake": 6})}, "expected numbers"),
    ],
)
def test_labels_that_do_not_match_are_refused(part, cause):
    with pytest.raises(simplexd.InvalidModelError, match=cause):
        simplexd.solve(BAKERY | part)


@pytest.mark.parametrize(
    "text", ["max x st x <= 4", "Max\n x\nst\n c: x <= 4\nEnd", '{"c": [1], "bounds": [4, 5]}']
)
def test_a_model_from_a_string(server, text):
    with simplexd.Client(server.url) as client:
        results = [
            simplexd.solve(text),
            simplexd.solve(simplexd.parse(text)),
            simplexd.Model(text).solve(),
        ]
        assert {result.objective for result in results} == {4}
        assert text[0] == "{" or client.solve(text).objective == 4
    with pytest.raises(TypeError, match="parse"):
        simplexd.read(text)
