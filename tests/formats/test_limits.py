"""The gauges refuse what passes a limit, as it streams in, and nothing that does not."""

import dataclasses
import gzip
import json

import pytest

import simplexd
from simplexd.analysis.conversion import convert
from simplexd.formats.body.reader import BodyReader
from simplexd.model.limits import Limits
from tests.support.cases import CASES, public_models
from tests.support.models import hard_problem, matrix_of
from tests.support.reading import read, refusal

PROBLEM = read(convert(hard_problem(40), "lp", "original"))


def limits_of(problem, **changes):
    shape = {"max_rows": problem.rows, "max_columns": problem.columns}
    return Limits(**(shape | {"max_nonzeros": problem.nonzeros} | changes))


def matrix_form(matrix):
    sides = PROBLEM.row_upper.tolist()
    return json.dumps({"problem": {"A_eq": matrix, "b_eq": sides, "c": PROBLEM.cost.tolist()}})


def bodies():
    written = {kind: convert(PROBLEM, kind, "original").decode() for kind in ("mps", "lp", "json")}
    by_rows = matrix_of(PROBLEM).tocsr()
    parts = {name: getattr(by_rows, name).tolist() for name in ("indptr", "indices", "data")}
    nameless = dataclasses.replace(PROBLEM, variable_names=None, constraint_names=None)
    texts = written | {
        "dense": matrix_form(by_rows.toarray().tolist()),
        "csr": matrix_form({"shape": by_rows.shape, **parts}),
        "coo": convert(nameless, "json", "original").decode(),
        "text": json.dumps({"problem": {"format": "mps", "text": written["mps"]}}),
    }
    packed = {
        "gzip": gzip.compress(written["lp"].encode()),
        "wide": written["mps"].encode("utf-16"),
    }
    return {name: text.encode() for name, text in texts.items()} | packed


BODIES = bodies()


def stream(body, limits, size=7):
    reader = BodyReader(limits)
    for start in range(0, len(body), size):
        reader.take(body[start : start + size])


@pytest.mark.parametrize("form", BODIES)
def test_a_model_exactly_at_the_limits_passes(form):
    stream(BODIES[form], limits_of(PROBLEM))
    assert read(BODIES[form], limits_of(PROBLEM)).nonzeros == PROBLEM.nonzeros


@pytest.mark.parametrize("form", BODIES)
@pytest.mark.parametrize("what", ["rows", "columns", "nonzeros"])
def test_one_past_a_limit_is_refused_by_the_gauge_and_by_the_reader(form, what):
    limits = limits_of(PROBLEM, **{f"max_{what}": getattr(PROBLEM, what) - 1})
    with pytest.raises(simplexd.TooLargeError, match=what):
        stream(BODIES[form], limits)
    assert refusal(BODIES[form], limits).status == 413


@pytest.mark.parametrize("path", sorted(CASES.glob("files/*.mps")), ids=lambda path: path.name)
def test_the_gauge_never_counts_too_much_in_a_dialect(path):
    stream(path.read_bytes(), limits_of(simplexd.read(path)))
    assert read(path.read_bytes(), limits_of(simplexd.read(path))).columns


@public_models("netlib", most_nonzeros=3000)
def test_the_gauge_never_counts_too_much_in_netlib(path, expected):
    problem = simplexd.read(path)
    for kind in ("mps", "lp", "json"):
        # An LP file may have one more term for an empty row, and a helper for a row or a constant.
        more = (kind == "lp") * (problem.rows + 1)
        limits = limits_of(
            problem, max_nonzeros=problem.nonzeros + more, max_columns=problem.columns + more
        )
        stream(convert(problem, kind, "original"), limits, 1000)
        assert read(convert(problem, kind, "original"), limits).rows == problem.rows


def test_a_bomb_is_stopped_at_the_limit_before_its_end():
    bomb = gzip.compress(b" " * 30_000_000)
    with pytest.raises(simplexd.TooLargeError, match="1,000,000 bytes"):
        stream(bomb[: len(bomb) // 10], Limits(max_body_bytes=1_000_000), 500)


def test_depth_counts_brackets_but_not_those_in_strings():
    assert "nested more than 32" in refusal("[" * 100_000).detail
    assert read(json.dumps({"problem": {"objective": {'"[' * 99: 1}}})).columns == 1


@pytest.mark.parametrize("shape", [[10**12, 1], [1, 10**12]])
def test_a_huge_declared_shape_is_refused(shape):
    matrix = {"shape": shape, "row": [], "col": [], "data": []}
    assert refusal(json.dumps({"problem": {"c": [1], "A": matrix, "row_upper": [1]}})).status == 413
