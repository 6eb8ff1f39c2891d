"""The solver object, for tests that call an analysis or the engine directly."""

from simplexd.core.monitor import Monitor
from simplexd.simplex.plan import Plan
from simplexd.solving.solver import Solver


def solver_of(problem, time_limit=None, **plan):
    return Solver(problem, Plan(**plan), Monitor(None, time_limit))


def solve_problem(problem, options, *limits, **more):
    """One cold solve, with options that have already been read."""
    return Solver(problem).solve(options, *limits, **more)
