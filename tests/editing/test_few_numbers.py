"""The quick path for small edits gives what the general one gives, and refuses what it refuses."""

from math import inf, nan

import numpy as np
import pytest

import simplexd
from simplexd.editing import arguments

PLACES = [1, np.int64(2), [0, 2], [1, 1], np.array([2, 0], np.uint8), (0, 1), [], "x2", -1, 3]
PLACES += [True, 1.0, [True], np.array([1.0]), np.array([[0, 1]]), np.array([True, False]), None]
NUMBERS = [2, -0.5, None, inf, -inf, nan, 1e20, -1e25, 10**400, np.float32(0.1), "1", True]
NUMBERS += [[1], [1, 2], [None, 3], np.array([4, 5]), np.array([[1.0, 2]]), [nan, 1], ["1", "2"]]
EDITS = {
    "cost": lambda model, places, numbers: model.set_costs(places, numbers),
    "lower": lambda model, places, numbers: model.set_bounds(places, numbers, 9),
    "upper": lambda model, places, numbers: model.set_bounds(places, -9, numbers),
    "row_upper": lambda model, places, numbers: model.set_row_bounds(places, None, numbers),
}


def outcomes(field):
    for places in PLACES:
        for numbers in NUMBERS:
            model = simplexd.Model({"c": [1, 2, 3], "A_ub": np.eye(3), "b_ub": [1, 2, 3]})
            before = model.problem
            try:
                EDITS[field](model, places, numbers)
                yield getattr(model.problem, field).tolist()
            except simplexd.SimplexdError as error:
                yield str(error)
            assert before.cost.tolist() == before.row_upper.tolist() == [1, 2, 3]


@pytest.mark.parametrize("field", EDITS)
def test_both_paths_agree(field, monkeypatch):
    quick = list(outcomes(field))
    monkeypatch.setattr(arguments, "with_few_numbers", lambda *_: None)
    assert quick == list(outcomes(field))
