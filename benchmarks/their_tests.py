"""The tests that SciPy, PuLP, CVXPY and Pyomo ship, run against simplexd.

Run it as `pytest benchmarks/their_tests.py`. Many must fail, since they ask for integer variables
or for another solver's own behaviour. A library that is not installed is left out.
"""

import inspect
import unittest
from contextlib import suppress
from importlib.util import find_spec

import pytest

import simplexd

if find_spec("scipy.optimize.tests"):
    from scipy.optimize.tests import test_linprog as scipy_tests

    @pytest.fixture(autouse=True)
    def our_linprog(monkeypatch):
        monkeypatch.setattr(scipy_tests, "linprog", simplexd.linprog)

    class TestScipyDual(scipy_tests.TestLinprogHiGHSSimplexDual):
        pass

    class TestScipyInteriorPoint(scipy_tests.TestLinprogHiGHSIPM):
        pass


if find_spec("pulp"):
    from pulp.tests import test_pulp as pulp_tests

    from simplexd import pulp as for_pulp

    with suppress(ImportError):
        from pulp.tests import solver_common as pulp_tests  # where PuLP 4 has them

    class TestPulp(pulp_tests.BaseSolverTest.PuLPTest):
        solveInst = for_pulp.Simplexd


if find_spec("cvxpy"):
    from cvxpy.tests.solver_test_helpers import StandardTestLPs

    from simplexd import cvxpy as for_cvxpy

    @pytest.mark.parametrize(
        "name", [name for name in vars(StandardTestLPs) if name.startswith("test")]
    )
    def test_cvxpy(name):
        getattr(StandardTestLPs, name)(solver=for_cvxpy.Simplexd())


if find_spec("pyomo"):
    from pyomo.contrib.solver.tests.solvers import test_solvers as pyomo_tests
    from pyomo.environ import SolverFactory

    from simplexd import pyomo as for_pyomo

    pyomo_tests.dual_solvers.append(("simplexd", for_pyomo.Simplexd))
    # The tests of the older interface look a solver up under this name.
    SolverFactory.register("simplexd_v2")(SolverFactory.get_class("simplexd"))
    FOR_HIGHS = [
        pytest.param(case, inspect.getclosurevars(test).nonlocals["func"], id=name)
        for case in vars(pyomo_tests).values()
        if isinstance(case, type) and issubclass(case, unittest.TestCase)
        for name, test in vars(case).items()
        if name.endswith("_highs")
    ]
    assert FOR_HIGHS, "Pyomo now names its tests otherwise"

    @pytest.mark.parametrize(("case", "test"), FOR_HIGHS)
    def test_pyomo(case, test):
        """Each test that Pyomo runs on HiGHS."""
        arguments = ("simplexd", for_pyomo.Simplexd, None)
        test(case(), *arguments[: test.__code__.co_argcount - 1])
