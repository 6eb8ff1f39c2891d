"""Texts that could be taken for another model: the known cases, and a short `make misreading`."""

import json
import random
import shutil
from collections import Counter

import pytest

import simplexd
from tests.support.cases import CASES
from tests.support.texts import damaged, files

MISREAD = json.loads((CASES / "misread/expected.json").read_text())


@pytest.mark.parametrize("name", MISREAD)
def test_the_known_cases(name):
    case = MISREAD[name]
    try:
        result = simplexd.solve(simplexd.read(CASES / "misread" / name))
    except simplexd.SimplexdError as error:
        assert all(cause in error.detail for cause in case.get("mentions") or [case["or_names"]])
        return
    is_named = "or_names" in case and case["or_names"] in " ".join(result.warnings)
    assert is_named or result.objective == pytest.approx(case["objective"])


@pytest.mark.skipif(
    not (shutil.which("lp_solve") and shutil.which("glpsol")), reason="needs lp-solve, glpk-utils"
)
@pytest.mark.parametrize("kind", files.PEERS)
@pytest.mark.slow
def test_generated_files_mean_what_their_own_tools_take_them_to(kind, tmp_path):
    outcomes = {seed: files.judge(kind, seed, tmp_path) for seed in range(250)}
    assert [seed for seed, outcome in outcomes.items() if outcome == "misread"] == []
    assert Counter(outcomes.values())["agreed"] > 150


def test_a_whole_typed_model_is_read_as_it_is_stated():
    for seed in range(300):
        lines = damaged.typed_model(random.Random(seed))
        assert damaged.states(lines, set(), simplexd.parse(damaged.text_of(lines))), seed


def test_the_judge_tells_one_model_from_another():
    first, second = (damaged.typed_model(random.Random(seed)) for seed in (1, 2))
    assert not damaged.states(first, {1, 2, 3}, simplexd.parse(damaged.text_of(second)))


@pytest.mark.slow
def test_a_damaged_model_is_never_silently_another():
    outcomes = {seed: damaged.judge(seed) for seed in range(2000)}
    assert [seed for seed, outcome in outcomes.items() if outcome == "misread"] == []
    assert min(Counter(outcomes.values())[each] for each in ("stated", "refused")) > 600
