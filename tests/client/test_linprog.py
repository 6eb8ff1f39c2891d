import collections
import inspect

import numpy as np
import pytest
from scipy import optimize, sparse

import simplexd


def arguments_for(seed):
    """Random real data, so that the duals are unique."""
    random = np.random.default_rng(seed)
    columns, inequalities, equalities = (
        random.integers(3, 8),
        random.integers(0, 6),
        random.integers(0, 3),
    )
    kind = (np.asarray, np.ndarray.tolist, sparse.csr_array, sparse.coo_matrix)[seed % 4]
    pairs = [(0, None), (-1.5, 2.5), (None, 3.5), (None, None), (0.5, 0.5)]
    arguments = {"c": random.normal(size=columns)}
    for matrix, sides, rows in (("A_ub", "b_ub", inequalities), ("A_eq", "b_eq", equalities)):
        if rows:
            arguments |= {
                matrix: kind(random.normal(size=(rows, columns))),
                sides: random.normal(size=rows),
            }
    if seed % 5:
        each = [pairs[n] for n in random.choice(5, columns, p=[0.3, 0.4, 0.1, 0.1, 0.1])]
        arguments["bounds"] = each if seed % 5 > 1 else pairs[1]
    return arguments


@pytest.mark.parametrize("is_remote", [False, True], ids=["in process", "over HTTP"])
def test_it_agrees_with_scipy(server, is_remote):
    statuses = collections.Counter()
    for seed in range(200 if is_remote else 800):
        arguments = arguments_for(seed)
        ours = simplexd.linprog(**arguments, url=server.url if is_remote else None)
        theirs = optimize.linprog(**arguments, options={"presolve": False})
        assert (ours.status, ours.success) == (theirs.status, theirs.success), seed
        statuses[ours.status] += 1
        assert ours.success or ours.x is ours.fun is ours.ineqlin.marginals is None
        for name in ("fun", "x", "slack", "con") if ours.success else ():
            assert ours[name] == pytest.approx(theirs[name], rel=1e-6, abs=1e-7), (seed, name)
        for name in ("ineqlin", "eqlin", "lower", "upper") if ours.success else ():
            assert ours[name].marginals == pytest.approx(theirs[name].marginals, rel=1e-6, abs=1e-7)
            assert ours[name].residual == pytest.approx(theirs[name].residual, rel=1e-6, abs=1e-7)
    assert min(statuses[0], statuses[2], statuses[3]) > 10


def test_the_signature_begins_with_scipys():
    ours, theirs = (
        list(inspect.signature(f).parameters.values()) for f in (simplexd.linprog, optimize.linprog)
    )
    assert [(p.name, p.default) for p in ours[: len(theirs)]] == [
        (p.name, p.default) for p in theirs
    ]


def test_scipys_options_and_other_ways_to_give_bounds():
    model = {"c": [-1, -1], "A_ub": [[2, 1], [1, 3]], "b_ub": [[11], [18]]}
    assert simplexd.linprog(**model, method="highs-ds", options={"maxiter": 0}).status == 1
    assert simplexd.linprog(**model, bounds=optimize.Bounds(0, [1, 2])).fun == -3
    assert (
        simplexd.linprog(**model, bounds=None, method="simplex").simplexd.stats.method == "primal"
    )


@pytest.mark.parametrize(
    "mistake",
    [
        {"integrality": [1]},
        {"method": "magic"},
        {"A_ub": [[1, 2]], "b_ub": [1]},
        {"bounds": [1, 2, 3]},
    ],
)
def test_mistakes_raise_value_error_as_in_scipy(mistake):
    with pytest.raises(ValueError, match=next(iter(mistake))):
        simplexd.linprog([1], **mistake)


def test_the_options_of_scipys_older_methods_are_taken():
    with pytest.warns(UserWarning, match="tol does not apply"):
        result = simplexd.linprog(
            [-1, -2], [[1, 1]], [4], method="simplex", options={"tol": 1e-9, "bland": True}
        )
    assert result.fun == -8
    assert result.simplexd.stats.pivot_rule == "bland"


def test_what_scipy_lets_pass():
    assert simplexd.linprog([1], options={"time_limit": np.inf}).status == 0
    assert simplexd.linprog([1], bounds=(np.inf, np.inf)).status == 2
    assert simplexd.linprog([1], bounds=(-np.inf, -np.inf)).status == 2
    for options in ({"simplex_dual_edge_weight_strategy": "ekki"}, {"maxiter": -1}):
        with pytest.warns(UserWarning, match="Invalid option value"):
            assert simplexd.linprog([1], options=options).status == 0
