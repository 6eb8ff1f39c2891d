import graphlib
import os
import subprocess
import sys
from pathlib import Path

import grimp
import numpy as np
import pytest
from scipy import sparse

import simplexd
from simplexd.simplex.primal import method as primal
from tests.support.audit import audit
from tests.support.peer import judged_problem


def test_import_loads_no_web_stack_and_no_other_solver():
    script = "import sys; from simplexd import solve, linprog; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert not loaded & {"fastapi", "starlette", "uvicorn", "httpx", "pydantic", "scipy", "highspy"}


@pytest.mark.parametrize(
    "module",
    ["core.monitor", "formats.lp.reader", "interior.path", "presolve.presolver", "proof.verifier"],
)
def test_a_module_is_compiled_whichever_is_imported_first(module):
    script = f"import simplexd.{module} as module; print(module.__file__)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith(".so\n")


def test_the_solver_is_compiled():
    assert primal.__file__.endswith(".so")
    assert "SIMPLEXD_CHECKED" not in os.environ


@pytest.mark.parametrize("options", [{}, {"method": "primal", "phase1": "artificial"}])
def test_the_uncompiled_solver_takes_the_same_path(uncompiled, options):
    assert uncompiled.simplex.primal.method.__file__.endswith(".py")
    for seed in range(120):
        problem, status, objective = judged_problem(seed)
        plain = uncompiled.solve(uncompiled.Problem(**vars(problem)), **options)
        audit(problem, plain, status, objective)
        assert plain.stats.iterations == simplexd.solve(problem, **options).stats.iterations


def test_solve_takes_a_mapping_with_arrays_and_sparse_matrices():
    result = simplexd.solve(
        {
            "c": np.array([-1, -6]),
            "A_ub": sparse.csr_array([[1.0, 1.0]]),
            "b_ub": (400,),
            "bounds": [(0, 200), (0, np.float64(300))],
        }
    )
    assert isinstance(result.solution, np.ndarray)
    assert result.solution.tolist() == [100, 300]
    assert result["stats"]["iterations"] == result.stats.iterations


def test_an_unknown_option_is_refused_with_a_suggestion():
    with pytest.raises(simplexd.InvalidOptionError, match="did you mean 'pivot_rule'"):
        simplexd.solve({"c": [1]}, pivotrule="bland")


def test_solve_takes_a_whole_request():
    request = {"problem": {"c": [1], "bounds": [2, 3]}, "options": {"ranging": True}}
    result = simplexd.solve(request, exact=True)
    assert (result.exact.objective, result.ranging.cost.shape) == ("2", (1, 2))


def test_an_analysis_that_a_limit_prevented_is_mentioned():
    problem = {"c": [-1, -1], "A_ub": [[1, 2], [2, 1]], "b_ub": [3, 3]}
    result = simplexd.solve(problem, pivot_rule="dantzig", max_iterations=1, ranging=True)
    assert result.status == "iteration_limit"
    assert result.warnings == ["With no verdict, nothing was found for ranging."]


@pytest.mark.parametrize(
    ("problem", "hint"),
    [
        ({"c": [1], "integrality": [1]}, "only continuous"),
        ({"constraints": [{"terms": {"x": 1}, "op": ">="}]}, "`lower`, `upper` or `equal`"),
    ],
)
def test_a_field_from_another_tool_gets_a_hint(problem, hint):
    with pytest.raises(simplexd.InvalidModelError, match=hint):
        simplexd.solve(problem)


def modules_loaded_by(call):
    script = f"import sys, simplexd; {call}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_blas_is_loaded_only_when_needed_and_nothing_else_of_scipy():
    model = "{'c': [1, 1], 'A_eq': [[1, 2]], 'b_eq': [1]}"
    tiny = modules_loaded_by(f"simplexd.solve({model})")
    assert not tiny & {"scipy", "threadpoolctl", "simplexd.native.compiled.large"}
    inside = modules_loaded_by(f"simplexd.solve({model}, method='interior_point', presolve=False)")
    assert "scipy" in inside and not inside & {"scipy.optimize", "scipy.linalg", "scipy.sparse"}


def test_scipy_s_own_import_of_blas_still_works_afterwards():
    solve = "simplexd.solve({'c': [1]}, method='interior_point', presolve=False)"
    use = "import scipy.linalg.cython_blas; assert scipy.linalg.det([[2.0]]) == 2"
    assert "scipy.linalg.cython_blas" in modules_loaded_by(f"{solve}; {use}")


def test_the_uncompiled_methods_for_large_models_agree(uncompiled):
    """They are imported on demand, so this needs a process that has no compiled copy."""
    script = """
import simplexd
from tests.support import shapes
inside = {"method": "interior_point"}
for problem, options in [
    (shapes.dense(0, 14, 30), inside), (shapes.linked(0, 50), inside),
    (shapes.network(0, 40, 1100), {}), (shapes.tall(0, 500, 12), {}),
]:
    result = simplexd.solve(problem, **options)
    print(result.stats.method, f"{result.objective:.6f}", sorted(result.stats.stage_seconds))
"""
    source = {"PYTHONPATH": str(Path(uncompiled.__file__).parents[1])}
    plain, compiled = (
        subprocess.check_output([sys.executable, "-c", script], text=True, env=os.environ | extra)
        for extra in (source, {})
    )
    assert plain == compiled
    assert all(stage in plain for stage in ("crossover", "network", "dualising"))


def test_there_is_no_circle_of_imports():
    """Imports for type checking and those inside functions count too."""
    graph = grimp.build_graph("simplexd", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) > 200
