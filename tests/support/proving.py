"""The prover, for tests that call an analysis or the engine directly."""

from simplexd.core.monitor import Monitor
from simplexd.proof.prover import Prover
from simplexd.simplex.plan import Plan


def prover_of(problem, time_limit=None, **plan):
    return Prover(problem, Plan(**plan), Monitor(None, time_limit))
