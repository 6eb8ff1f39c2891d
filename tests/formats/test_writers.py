import dataclasses
import json
import math
import re
import shutil
import subprocess
import sys

import highspy
import numpy as np
import pulp
import pyomo.environ as pyomo
import pytest

import simplexd
from simplexd.analysis.conversion import convert
from tests.support.cases import CASES, public_models
from tests.support.models import INF, build, random_problem
from tests.support.peer import judged_problem, load
from tests.support.reading import assert_same_numbers, read

KINDS = ("mps", "lp", "json")
AWKWARD_NAMES = (
    *(
        "a b",
        "a_b",
        "a\tb",
        "a\nEnd",
        "1st",
        "e1",
        ".x",
        "inf",
        "Nanny",
        "st",
        "END",
        "free",
        "RHS",
    ),
    *(
        "'MARKER'",
        "*x",
        "$x",
        "x[1,2]",
        "x(",
        "x;",
        "a+b",
        "a:b",
        "a<=b",
        "a\\b",
        "B",
        "obj",
        "BND",
    ),
    *("x" * 300, "x" * 301, "\u2212", "\u00a0", "面包"),
)


def through(problem, *kinds):
    for kind in kinds:
        problem = read(convert(problem, kind, "original"))
    return problem


def highs_objective(text, kind, folder):
    path = folder / f"model.{kind}"
    path.write_bytes(text)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    return highs.getObjectiveValue()


def glpk_objective(text, folder):
    (folder / "model.lp").write_bytes(text)
    command = ["glpsol", "--lp", "model.lp", "--write", "solution"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    (line,) = re.findall(r"^s bas .* f f (\S+)$", (folder / "solution").read_text(), re.MULTILINE)
    return float(line)


needs_glpk = pytest.mark.skipif(not shutil.which("glpsol"), reason="needs Debian's glpk-utils")


@pytest.mark.parametrize("kind", KINDS)
def test_seeded_models_keep_every_number(kind):
    for seed in range(400):
        assert_same_numbers(through(random_problem(seed), kind), random_problem(seed))


def test_two_sided_rows_keep_every_digit_in_mps():
    random = np.random.default_rng(0)
    sides = np.sort(random.normal(size=(2, 3000)) * 10.0 ** random.integers(-9, 9, (2, 3000)), 0)
    sides[:, :1000] = np.sort(random.normal(size=(2, 1000)), 0)
    problem = build([math.pi], np.full(3000, 5e-324), *sides)
    assert_same_numbers(through(problem, "mps"), problem)


def test_crossed_bounds_are_kept_or_refused():
    problem = build([1], [[1]], [0], [1], 0, -1)
    assert_same_numbers(through(problem, *KINDS), problem)
    crossed = dataclasses.replace(problem, row_lower=[2])
    assert_same_numbers(through(crossed, "lp", "json"), crossed)
    with pytest.raises(simplexd.InvalidModelError, match="MPS cannot express"):
        convert(crossed, "mps", "original")


@pytest.mark.parametrize("kind", ["mps", "lp"])
def test_awkward_names_are_mended_listed_and_kept_apart(kind, tmp_path):
    size = len(AWKWARD_NAMES)
    names = {"variable_names": AWKWARD_NAMES, "constraint_names": AWKWARD_NAMES, "name": "a\nROWS"}
    problem = build(np.arange(size) + 1, np.eye(size), np.ones(size), np.full(size, INF), **names)
    text = convert(problem, kind, "original")
    again = read(text)
    assert_same_numbers(again, problem)
    assert highs_objective(text, kind, tmp_path) == size * (size + 1) / 2
    for old, new in zip(AWKWARD_NAMES, again.variable_names, strict=True):
        assert old == new or f"variable {new} is {json.dumps(old)}\n" in text.decode()
    assert {"a_b", "面包"} < set(again.variable_names)
    if kind == "lp":
        assert again.variable_names == again.constraint_names == AWKWARD_NAMES
        assert text.isascii() and b" e1" not in text
    assert through(problem, "json").variable_names == AWKWARD_NAMES


@pytest.mark.parametrize("is_signed", [True, False])
@pytest.mark.parametrize("name", ["a,b", "f(a)", "abs(b)", "(a)", "#a", "a%b"])
def test_our_lp_file_is_never_taken_for_typed_algebra(name, is_signed):
    """Files from earlier releases have no signature, unless the model has a name."""
    names = {"variable_names": ["a", "b", name], "constraint_names": [name, "empty"]}
    problem = build([1, 2, 3], np.array([[1, 1, 1], [0, 0, 0]]), [1, -1], [INF, INF], **names)
    text = convert(problem, "lp", "original")
    again = read(text if is_signed else text[text.index(b"Minimize") :])
    assert again.variable_names == ("a", "b", name)
    assert_same_numbers(again, problem)


def test_highs_reads_what_we_write(tmp_path):
    for seed in range(150):
        problem, status, objective = judged_problem(seed)
        if status == "optimal" and problem.columns:
            for kind in ("mps", "lp"):
                text = convert(problem, kind, "original")
                assert highs_objective(text, kind, tmp_path) == pytest.approx(objective, abs=1e-7)


@needs_glpk
def test_glpk_and_highs_read_our_lp_files(tmp_path):
    size = len(AWKWARD_NAMES)
    awkward = build(np.ones(size), np.eye(size), np.ones(size), np.full(size, 2), offset=3)
    problems = [
        dataclasses.replace(awkward, variable_names=AWKWARD_NAMES, constraint_names=AWKWARD_NAMES),
        build([1], np.zeros((0, 1)), [], []),
        *(simplexd.read(path) for path in CASES.glob("converting/[!e]*.json")),
        *(each[0] for each in map(judged_problem, range(80)) if each[1] == "optimal"),
    ]
    for problem in problems:
        text, wanted = convert(problem, "lp", "original"), simplexd.solve(problem).objective
        assert glpk_objective(text, tmp_path) == pytest.approx(wanted, abs=1e-7)
        for kind in ("lp", "mps") if problem.columns else ("lp",):
            found = highs_objective(convert(problem, kind, "original"), kind, tmp_path)
            assert found == pytest.approx(wanted, abs=1e-7)


def test_a_helper_that_has_been_edited_stays_a_variable():
    text = convert(THEIRS, "lp", "original")
    assert (
        read(text.replace(b"Bounds", b" more: ~side1 <= 2\nBounds")).columns == THEIRS.columns + 2
    )


@public_models("netlib")
def test_netlib_survives_the_round_trip(path, expected, tmp_path):
    problem = simplexd.read(path)
    assert_same_numbers(through(problem, "lp", "json", "mps"), problem)
    if problem.rows <= 1000:
        for kind in ("mps", "lp"):
            objective = highs_objective(convert(problem, kind, "original"), kind, tmp_path)
            assert objective == pytest.approx(expected["objective"], rel=1e-7)


# One model, written by others: max 3x + 2y - z + 5, at x = 3, y = 1 and z = -2, which gives 18.
THEIRS = build(
    [3, 2, -1],
    [[1, 1, 0], [1, 0, 1]],
    [1, 1],
    [4, INF],
    [0, -INF, -9],
    [3, INF, INF],
    sense="max",
    offset=5,
)


THEIR_NAMES = ["on-peak", "2nd", "e1"]
THEIR_BOUNDS = [(0, 3), (None, None), (-9, None)]
# OR-Tools brings a HiGHS of its own, which cannot share a process with highspy's.
FROM_OR_TOOLS = """
import sys
from ortools.linear_solver import pywraplp
solver, inf = pywraplp.Solver.CreateSolver("GLOP"), float("inf")
x, y = solver.NumVar(0, 3, "on-peak"), solver.NumVar(-inf, inf, "2nd")
z, _ = solver.NumVar(-9, inf, "e1"), solver.NumVar(0, 9, "spare")
band = solver.Constraint(1, 4, "1 band")
band.SetCoefficient(x, 1), band.SetCoefficient(y, 1)
solver.Add(x + z >= 1)
solver.Maximize(3 * x + 2 * y - z + 5)
is_lp = sys.argv[1] == "lp"
print(solver.ExportModelAsLpFormat(False) if is_lp else solver.ExportModelAsMpsFormat(False, False))
"""


@pytest.mark.parametrize("kind", ["mps", "lp"])
def test_files_from_or_tools(kind):
    text = subprocess.check_output([sys.executable, "-c", FROM_OR_TOOLS, kind])
    assert simplexd.solve(read(text)).objective == 18


def objective_of(path):
    return simplexd.solve(simplexd.read(path)).objective


@pytest.mark.parametrize("kind", ["mps", "lp"])
def test_files_from_highs(kind, tmp_path):
    highs = load(THEIRS)
    for column, name in enumerate(THEIR_NAMES):
        highs.passColName(column, name)
    highs.passRowName(0, "1 band")
    highs.passRowName(1, "floor")
    highs.writeModel(str(tmp_path / f"m.{kind}"))
    assert objective_of(tmp_path / f"m.{kind}") == 18


@pytest.mark.parametrize("kind", ["mps", "lp"])
def test_files_from_pyomo(kind, tmp_path):
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(THEIR_NAMES, bounds=dict(zip(THEIR_NAMES, THEIR_BOUNDS, strict=True)))
    x, y, z = model.x.values()
    model.gain = pyomo.Objective(expr=3 * x + 2 * y - z + 5, sense=-1)
    model.add_component("1 band", pyomo.Constraint(expr=(1, x + y, 4)))
    model.end = pyomo.Constraint(expr=x + z >= 1)
    model.write(str(tmp_path / f"m.{kind}"), io_options={"symbolic_solver_labels": True})
    assert objective_of(tmp_path / f"m.{kind}") == 18


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("kind", ["mps", "lp"])
def test_files_from_pulp_have_no_constant(kind, tmp_path):
    model = pulp.LpProblem("theirs", pulp.LpMaximize)
    x, y, z = (
        pulp.LpVariable(name, *pair) for name, pair in zip(THEIR_NAMES, THEIR_BOUNDS, strict=True)
    )
    for part in (3 * x + 2 * y - z + 5, (x + y <= 4, "1 band"), x + y >= 1, x + z >= 1):
        model += part
    (model.writeMPS if kind == "mps" else model.writeLP)(str(tmp_path / "m"))
    assert objective_of(tmp_path / "m") == 13


@needs_glpk
@pytest.mark.parametrize("flag", ["--wlp", "--wmps", "--wfreemps"])
def test_files_from_glpk_say_what_they_say(flag, tmp_path):
    # THEIRS in GLPK's own format, which holds both the sense and the constant.
    (tmp_path / "m.glp").write_text(
        "p lp max 2 3 4\ni 1 d 1 4\ni 2 l 1\nj 1 d 0 3\nj 2 f\nj 3 l -9\n"
        "a 0 0 5\na 0 1 3\na 0 2 2\na 0 3 -1\na 1 1 1\na 1 2 1\na 2 1 1\na 2 3 1\ne o f\n"
    )
    command = ["glpsol", "--check", "--glp", "m.glp", flag, "m"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    problem = simplexd.read(tmp_path / "m")
    assert (problem.sense, problem.offset) == (("max", 0) if flag == "--wlp" else ("min", -5))
    assert simplexd.solve(dataclasses.replace(problem, sense="max", offset=5)).objective == 18
