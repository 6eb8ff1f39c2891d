"""NumPy and SciPy arrays give the problem, or the error, that their lists would."""

import numpy as np
import pytest
from scipy import sparse

import simplexd
from simplexd.formats.json.python_values import json_value
from simplexd.formats.request import read_values
from tests.support.reading import assert_same_numbers

DENSE = np.array([[1.0, 0, 2], [0, 3, 0]])
GOOD = {"c": np.array([1, 2, 3]), "A_ub": DENSE, "b_ub": np.array([4, np.inf])}
CSR = {
    "shape": (2, 3),
    "indptr": np.array([0, 1, 2]),
    "indices": np.array([2, 0]),
    "data": np.ones(2),
}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"A_ub": np.asfortranarray(DENSE)},
        {"A_ub": np.tile(DENSE, 2)[:, ::2].astype(np.float32)},
        {"A_ub": DENSE.astype(np.uint8)},
        {"A_ub": DENSE.astype(">f8")},
        {"A_ub": DENSE.astype(object)},
        {"A_ub": list(DENSE)},
        {"A_ub": sparse.csr_matrix(DENSE).todense()},
        *(
            {"A_ub": sparse.csr_array(DENSE).asformat(kind)}
            for kind in ("csr", "csc", "lil", "dia")
        ),
        {"A_ub": sparse.csr_array(DENSE > 0)},
        {"A_ub": sparse.csr_array((2, 3))},
        {"A_ub": CSR},
        {"A_eq": DENSE, "b_eq": [1, 2], "A": sparse.coo_array(DENSE), "row_lower": [None, 1]},
        {"A_eq": np.zeros((0, 3)), "b_eq": np.zeros(0)},
        {"bounds": np.array([[-np.inf, 1], [0, 1e30], [2, 2]])},
        {"bounds": np.array([[1, 2]])},
        {"bounds": np.array([1, 2])},
        {"bounds": np.array([[None, 1]] * 3)},
    ],
)
def test_arrays_are_read_as_their_lists(changes):
    given = GOOD | changes
    assert_same_numbers(read_values(given, {})[0], read_values(json_value(given), {})[0])


@pytest.mark.parametrize(
    "changes",
    [
        {"c": np.array([1, np.nan, 3])},
        {"c": np.array([1, -np.inf, 3])},
        {"c": np.ones((3, 1))},
        {"c": np.ones(3, bool)},
        {"c": np.ones(3, complex)},
        {"c": np.ma.array([1, 2, 3], mask=[0, 1, 0])},
        {"A_ub": np.where(DENSE > 2, np.nan, DENSE)},
        {"A_ub": DENSE[:, :2]},
        {"A_ub": DENSE[0]},
        {"A_ub": sparse.csr_array(DENSE * np.array([1, 1, np.nan]))},
        {"A_ub": CSR | {"indices": np.array([3, 0])}},
        {"A_ub": CSR | {"indices": np.array([-1, 0])}},
        {"A_ub": CSR | {"indices": np.array([1.0, 0.0])}},
        {"A_ub": CSR | {"indptr": np.array([0, 3, 2])}},
        {"b_ub": np.array([1, -np.inf])},
        {"b_ub": np.ones(3)},
        {"bounds": np.array([[np.inf, np.inf]] * 3)},
        {"bounds": np.ones((3, 3))},
        {"bounds": np.ones((2, 2))},
    ],
)
def test_a_faulty_array_is_refused_as_its_list_is(changes):
    errors = []
    for given in (GOOD | changes, json_value(GOOD | changes)):
        with pytest.raises(simplexd.InvalidModelError) as refusal:
            simplexd.solve(given)
        errors.append(refusal.value.errors)
    assert errors[0] == errors[1]


class Unlistable(np.ndarray):
    def tolist(self):
        raise AssertionError("the array was turned into a list")


def test_sound_arrays_never_become_lists():
    parts = {name: CSR[name].view(Unlistable) for name in ("indptr", "indices", "data")}
    given = GOOD | {"bounds": np.ones((3, 2)), "b_eq": np.ones(2)}
    given = {name: array.view(Unlistable) for name, array in given.items()}
    assert simplexd.solve(given | {"A_eq": CSR | parts}).objective == 6


def test_the_callers_arrays_stay_their_own():
    given = GOOD | {"c": np.array([1.0, 2, 3]), "b_ub": np.array([4, 1e30])}
    simplexd.solve(given, seed=np.int64(3), time_limit=np.float32(5))
    assert given["c"].flags.writeable and given["b_ub"][1] == 1e30
