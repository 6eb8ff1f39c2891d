"""The solvers to be timed. Each call reads the file untimed, then times one solve on one thread."""

import ctypes
import ctypes.util
import functools
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import highspy

import simplexd


@dataclass(frozen=True)
class Run:
    seconds: float
    iterations: int
    objective: float | None  # None unless the solver found an optimum


Solver = Callable[..., Run]  # of a path and a `time_limit`

_read = functools.lru_cache(maxsize=1)(functools.partial(simplexd.read, relax_integrality=True))


def warm_up() -> None:
    """Load what a first solve would, as the peers' libraries are loaded before they are timed."""
    simplexd.solve({"c": [1]}, method="interior_point", presolve=False)


def ours(path: Path, time_limit: float, primal: bool) -> Run:
    problem = _read(path)
    options = {"method": "primal", "presolve": False} if primal else {}
    started = time.perf_counter()
    result = simplexd.solve(problem, time_limit=time_limit, **options)
    seconds = time.perf_counter() - started
    objective = result.objective if result.status == "optimal" else None
    return Run(seconds, result.stats.iterations, objective)


def quiet_highs() -> highspy.Highs:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    return solver


def highs(path: Path, time_limit: float, primal: bool, method: str = "simplex") -> Run:
    solver = quiet_highs()
    solver.setOptionValue("solver", method)
    solver.setOptionValue("solve_relaxation", True)
    solver.setOptionValue("time_limit", time_limit)
    if primal:
        solver.setOptionValue("simplex_strategy", 4)
        solver.setOptionValue("presolve", "off")
    solver.readModel(str(path))
    started = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - started
    is_optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    objective = solver.getObjectiveValue() if is_optimal else None
    counts = solver.getInfo()
    return Run(seconds, counts.simplex_iteration_count + counts.ipm_iteration_count, objective)


@functools.cache
def clp_library() -> ctypes.CDLL | None:
    name = ctypes.util.find_library("Clp")
    if name is None:
        return None
    library = ctypes.CDLL(name)
    library.Clp_newModel.restype = ctypes.c_void_p
    library.Clp_objectiveValue.restype = ctypes.c_double
    return library


def clp(path: Path, time_limit: float, chooses_method: bool) -> Run:
    library = clp_library()
    assert library is not None
    model = ctypes.c_void_p(library.Clp_newModel())
    library.Clp_setLogLevel(model, 0)
    library.Clp_readMps(model, bytes(path), 0, 0)
    library.Clp_setMaximumSeconds(model, ctypes.c_double(time_limit))
    started = time.perf_counter()
    (library.Clp_initialSolve if chooses_method else library.Clp_initialDualSolve)(model)
    seconds = time.perf_counter() - started
    objective = library.Clp_objectiveValue(model) if library.Clp_status(model) == 0 else None
    run = Run(seconds, library.Clp_numberIterations(model), objective)
    library.Clp_deleteModel(model)
    return run
