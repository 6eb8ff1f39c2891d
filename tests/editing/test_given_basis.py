"""A kept model that is given a basis starts from it, and not from where its engine stands."""

import numpy as np
import pytest

import simplexd
from tests.support.audit import audit
from tests.support.models import hard_problem
from tests.support.peer import verdict


@pytest.mark.parametrize("options", [{}, {"scaling": False}, {"method": "dual"}, {"seed": 3}])
def test_going_back_to_an_earlier_optimum_takes_no_pivot(options):
    model = simplexd.Model(problem := hard_problem(40))
    first = model.solve()
    model.set_costs(np.arange(problem.columns), problem.cost[::-1])
    assert model.solve().stats.iterations > 0
    model.set_costs(np.arange(problem.columns), problem.cost)
    again = model.solve(basis=first.basis, **options)
    assert (again.stats.iterations, again.proof) == (0, "checked")
    assert again.objective == pytest.approx(first.objective)


def test_a_search_that_branches_from_one_basis_agrees_with_highs():
    model = simplexd.Model(problem := hard_problem(30))
    root = model.solve()
    for column in np.flatnonzero(root.solution > problem.lower).tolist():
        model.set_bounds(column, problem.lower[column], problem.lower[column])
        audit(model.problem, model.solve(basis=root.basis), *verdict(model.problem))
        model.set_bounds(column, problem.lower[column], problem.upper[column])


def test_an_edited_basis_is_read_as_it_stands():
    model = simplexd.Model(hard_problem(20))
    basis = model.solve().basis
    basis.variables[:], basis.constraints[:] = "lower", "basic"
    assert model.solve(basis=basis).stats.iterations > 0
    basis.variables[0] = "sideways"
    with pytest.raises(simplexd.SimplexdError, match="sideways"):
        model.solve(basis=basis)
