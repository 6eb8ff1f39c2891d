import pytest

from simplexd import InvalidOptionError
from simplexd.formats.request import read_options


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"pivot_rule": "steepest"}, "did you mean 'steepest_edge'"),
        ({"method": 3}, "not one of"),
        ({"method": "dual", "pivot_rule": "multiple"}, "primal method"),
        ({"method": "dual", "phase1": "artificial"}, "primal method"),
        ({"method": "dual", "anti_cycling": "lexicographic"}, "primal method"),
        ({"trace": 1}, "true or false"),
        ({"max_iterations": -1}, "whole number"),
        ({"max_iterations": True}, "whole number"),
        ({"seed": 2**70}, "whole number"),
        ({"time_limit": 0}, "positive"),
        ({"time_limit": float("nan")}, "positive"),
        ({"feasibility_tolerance": 0.5}, "from 1e-12"),
    ],
)
def test_refusals_name_the_option(given, complaint):
    with pytest.raises(InvalidOptionError, match=complaint) as refusal:
        read_options(given)
    assert refusal.value.errors[0].location == f"options.{list(given)[-1]}"
