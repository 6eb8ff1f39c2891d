"""Algebra as the strings of a JSON request."""

import json
from math import inf

import pytest

from tests.support.reading import assert_same_numbers, problem_of, read, refusal


def test_json_takes_strings_of_algebra():
    typed = {"sense": "max", "objective": "3x + 2y", "constraints": ["wood: x <= 4 - y"]}
    assert_same_numbers(problem_of(typed), read("max 3x + 2y\nx + y <= 4"))
    assert problem_of(typed).constraint_names == ("wood",)
    many = {"constraints": ["1 <= x + y <= 4", {"terms": {"x": 1}, "upper": 3}] * 20_000}
    assert problem_of(many).rows == 40_000
    for bad, complaint in (
        ("x +", "missing"),
        ("", "empty"),
        ("x >= 40 hours", "no variable elsewhere"),
        ("3e1 + 2e2 <= 4", "two ways"),
        ("3E+2F <= 4", "two ways"),
        ("x < y < 1", "several"),
        ("2. y <= 6", "the number of a line"),
        ("(2) y <= 6", "a factor or a name"),
        ("y <= 0.5 (x)", "a factor or a name"),
        ("x, y integer", "relax_integrality"),
        ("all variables free", "name the variables"),
        (3, "object"),
    ):
        (fault,) = refusal(json.dumps({"problem": {"constraints": ["x<1", bad]}})).errors
        assert fault.location == "problem.constraints[1]" and complaint in fault.message


def test_json_strings_state_bounds_too():
    strings = [
        "x, y >= 0",
        "x + y <= 4 (hours)",
        "u free",
        "v >= -2",
        "w <= 0",
        "u - v <= w (hours)",
    ]
    bounds = {"x": [1, 3], "v": [None, 5]}
    problem = problem_of({"objective": "Z = 3x + 2y", "constraints": strings, "bounds": bounds})
    assert problem.variable_names == ("x", "y", "u", "v", "w")
    assert problem.lower.tolist() == [1, 0, -inf, -2, -inf]
    assert problem.upper.tolist() == [3, inf, inf, 5, 0]
    assert (problem.constraint_names, problem.warnings) == (("hours", "c6"), ())


@pytest.mark.parametrize(
    ("problem", "location"),
    [
        ({"objective": "max x"}, "problem.objective"),
        ({"variables": ["x"], "constraints": ["x >= 0", "y <= 1"]}, "problem.constraints[1]"),
        ({"variables": ["x"], "constraints": ["y free"]}, "problem.constraints"),
    ],
)
def test_a_fault_in_json_strings_has_its_place(problem, location):
    assert refusal(json.dumps({"problem": problem})).errors[0].location.startswith(location)


@pytest.mark.parametrize(
    ("string", "warning"), [("floor: x >= -2", "cannot be negative"), ("x >= 4 - fat", "only once")]
)
def test_json_strings_get_the_same_warnings(string, warning):
    assert warning in problem_of({"objective": "x", "constraints": [string]}).warnings[0]
