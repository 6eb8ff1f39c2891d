"""The cost of handing arrays to the solver, and how soon Ctrl-C stops it."""

import os
import signal
import threading
import time
import timeit
from collections.abc import Callable

import numpy as np
from scipy import sparse

import simplexd
from tests.support.models import filling_basis, hard_problem

SIZE = 1000


def measure_arrays() -> None:
    """The slack basis is optimal, so the time is all reading, setting up and checking."""
    dense = np.random.default_rng(0).uniform(0.5, 1.5, (SIZE, SIZE))
    model = {"c": np.ones(SIZE), "A_ub": dense, "b_ub": np.ones(SIZE)}
    calls = (
        lambda: simplexd.solve(model, presolve=False, scaling=False),
        lambda: sparse.csc_array(dense),
    )
    rounds = [[timeit.timeit(call, number=1) for call in calls] for _ in range(15)]
    ours, theirs = np.median(rounds, axis=0)
    print(f"dense {SIZE} x {SIZE}: {ours * 1e3:.1f} ms, {ours / theirs:.2f} of SciPy's conversion")


def seconds_to_stop(call: Callable[[], object], after: float) -> float:
    sent = []

    def interrupt() -> None:
        sent.append(time.perf_counter())
        os.kill(os.getpid(), signal.SIGINT)

    threading.Timer(after, interrupt).start()
    try:
        call()
    except KeyboardInterrupt:
        return time.perf_counter() - sent[0]
    raise SystemExit("the solve ended before it was interrupted")


def measure_interruptions() -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    medium, large = hard_problem(6000), hard_problem(300_000)
    filling, basis = filling_basis(30_000)
    denser, dense_basis = filling_basis(12_000)
    cases = {
        "pivots": lambda: simplexd.solve(medium, method="dual"),
        "interior point": lambda: simplexd.solve(denser, method="interior_point", threads=2),
        "pricing": lambda: simplexd.solve(medium, pivot_rule="greatest_improvement"),
        "sparse factorisation": lambda: simplexd.solve(filling, basis=basis),
        "dense factorisation": lambda: simplexd.solve(denser, basis=dense_basis),
        "4.8 million nonzeros": lambda: simplexd.solve(large),
    }
    for name, call in cases.items():
        moments = (0.02, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0)
        worst = max(seconds_to_stop(call, after) for after in moments)
        print(f"Ctrl-C, {name}: at most {worst * 1e3:.0f} ms", flush=True)


if __name__ == "__main__":
    measure_arrays()
    measure_interruptions()
