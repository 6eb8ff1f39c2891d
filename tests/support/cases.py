"""Model files with their known answers."""

import json
import os
from pathlib import Path

import pytest

from tests.support.models import matrix_of

CASES = Path(__file__).parents[1] / "cases"
DATA = Path(os.environ["SIMPLEXD_DATA"]) if os.environ.get("SIMPLEXD_DATA") else None


def _listed(folder, keep):
    expected = json.loads((folder / "expected.json").read_text())
    return [
        pytest.param(folder / name, answer, id=f"{folder.name}/{name}")
        for name, answer in expected.items()
        if keep(answer)
    ]


def cases(*suites):
    return [case for suite in suites for case in _listed(CASES / suite, lambda _: True)]


def public_models(suite, most_rows=10**9, most_nonzeros=10**9):
    def is_small(answer):
        return answer["rows"] <= most_rows and answer["nonzeros"] <= most_nonzeros

    listed = _listed(DATA / suite, is_small) if DATA else [pytest.param(None, None)]
    return lambda test: pytest.mark.public_models(
        pytest.mark.parametrize(("path", "expected"), listed)(test)
    )


def case_request(name):
    return json.loads((CASES / name).read_text())


def request_for(problem, **options):
    """The matrix form of a Problem, as a request."""

    def listed(values):
        return [value if abs(value) < 1e20 else None for value in values.tolist()]

    matrix = matrix_of(problem).tocoo()
    entries = {"row": matrix.row.tolist(), "col": matrix.col.tolist(), "data": matrix.data.tolist()}
    document = {
        "sense": problem.sense,
        "offset": problem.offset,
        "c": problem.cost.tolist(),
        "A": {"shape": list(matrix.shape), **entries},
        "row_lower": listed(problem.row_lower),
        "row_upper": listed(problem.row_upper),
        "bounds": [list(p) for p in zip(listed(problem.lower), listed(problem.upper), strict=True)],
    }
    return {"problem": document, "options": options}
