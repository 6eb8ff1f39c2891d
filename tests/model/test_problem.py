import copy
import dataclasses
import pickle

import numpy as np
import pytest

from simplexd import InvalidModelError
from tests.support.models import build

GOOD = build([1, 2], [[1, 2], [3, 4]], [0, 0], [5, 5])


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"row_index": [0, 2, 0, 1]}, "between 0 and 1"),
        ({"row_index": [-1, 1, 0, 1]}, "between 0 and 1"),
        ({"row_index": [0, 0, 0, 1]}, "rise within each column"),
        ({"row_index": [0, 2**32 + 1, 0, 1]}, "32 bits"),
        ({"column_start": [0, 5, 4]}, "must rise"),
        ({"column_start": [0, 2]}, "3 entries"),
        ({"lower": [0]}, "2 entries"),
        ({"cost": [1, np.nan]}, "variable 'x2'"),
        ({"coefficients": [1, 1, np.inf, 1]}, "constraint 'c1'.*variable 'x2'"),
        ({"lower": [np.inf, 0]}, "lower bound"),
        ({"row_upper": [5, np.nan]}, "constraint 'c2'"),
        ({"variable_names": ("a", "a")}, "different names"),
        ({"sense": "up"}, "'min' or 'max'"),
    ],
)
def test_what_compiled_code_could_not_trust_is_refused(changes, complaint):
    with pytest.raises(InvalidModelError, match=complaint):
        dataclasses.replace(GOOD, **changes)


def test_a_problem_cannot_change_after_it_was_checked():
    rows = np.array([0, 1, 0, 1], np.int32)
    problem = dataclasses.replace(GOOD, row_index=rows)
    rows[0] = 99
    assert problem.row_index[0] == 0
    with pytest.raises(ValueError, match="read-only"):
        problem.row_index[0] = 99


def test_huge_bounds_are_infinite():
    problem = dataclasses.replace(GOOD, lower=[-1e20, -9e19], upper=[1e30, 9e19])
    assert problem.lower.tolist() == [-np.inf, -9e19]
    assert problem.upper.tolist() == [np.inf, 9e19]


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p))]
)
def test_a_copy_is_sealed_like_the_original(clone):
    cloned = clone(GOOD)
    assert cloned.row_index.tolist() == GOOD.row_index.tolist()
    for name in ("row_index", "column_start", "cost"):
        with pytest.raises(ValueError, match="read-only"):
            getattr(cloned, name)[0] = 99


def test_a_pickle_with_a_bad_index_is_refused():
    damaged = pickle.dumps(GOOD).replace(GOOD.row_index.tobytes(), np.int32([0, 1, 0, 9]).tobytes())
    with pytest.raises(InvalidModelError, match="between 0 and 1"):
        pickle.loads(damaged)
