"""Pivots that the caller chooses, and the interior-point method's path."""

import itertools

import pytest

import simplexd
from tests.support.peer import judged_problem

WORKSHOP = (
    "max 5t + 4c\n wood: 2t + c <= 11\n labour: t + 3c <= 17\n room: t <= 4\n gap: c - t <= 9"
)
DIET = "min 2a + 3b\n energy: a + b >= 4\n protein: a + 3b >= 6\n cap: a <= 9"


def pivots(*steps):
    return [dict(zip(("entering", "leaving"), step.split(), strict=False)) for step in steps]


def test_chosen_pivots_come_first_and_the_rule_goes_on(server):
    with simplexd.Client(server.url) as client:
        job = client.submit(WORKSHOP, pivots=pivots("c"))
        results = [
            simplexd.solve(WORKSHOP, pivots=pivots("c slack:labour")),
            client.wait(job).result,
        ]
    for result in results:
        steps = [(step.entering, step.leaving) for step in result.trace.steps]
        assert steps == [("c", "slack:labour"), ("t", "slack:wood")]
        assert (result.objective, result.proof) == (pytest.approx(34.4), "checked")


@pytest.mark.parametrize(
    ("model", "method", "steps", "reason"),
    [
        (
            WORKSHOP,
            "primal",
            ["t slack:wood"],
            "slack:room blocks t first, at the ratio 4; a step of 11/2",
        ),
        (WORKSHOP, "primal", ["t slack:gap"], "the entry in that row is -1"),
        (WORKSHOP, "primal", ["c slack:room"], "the entry in that row is 0"),
        (
            WORKSHOP,
            "primal",
            ["t", "slack:room"],
            "reduced cost -5, so moving it would not improve",
        ),
        (WORKSHOP, "primal", ["t", "t"], "t is basic already"),
        (WORKSHOP, "primal", ["t c"], "c is not basic"),
        (WORKSHOP, "primal", ["t slack:rom"], "did you mean 'slack:room'"),
        (WORKSHOP, "primal", ["c", "t", "slack:wood"], "ended as optimal"),
        (WORKSHOP + "\n 0 <= c <= 2", "primal", ["c slack:labour"], "its own other bound first"),
        (DIET, "primal", ["slack:energy"], "would not reduce the infeasibility"),
        (DIET, "dual", ["a slack:cap"], "slack:cap is within its bounds"),
        (DIET, "dual", ["b slack:energy"], "a has the least ratio, 2; at 3"),
    ],
)
def test_a_wrong_pivot_is_refused_with_its_reason(model, method, steps, reason):
    with pytest.raises(simplexd.InvalidOptionError) as refusal:
        simplexd.solve(model, method=method, pivots=pivots(*steps))
    (fault,) = refusal.value.errors
    assert fault.location == f"options.pivots[{len(steps) - 1}]" and reason in fault.message


@pytest.mark.parametrize(
    "options",
    [
        {"method": "dual"},
        *({"phase1": each} for each in ("artificial", "single_artificial", "composite")),
    ],
    ids=str,
)
def test_any_rules_path_can_be_chosen_and_every_allowed_pivot_leads_to_the_answer(options):
    allowed = 0
    for seed in range(60):
        problem, status, objective = judged_problem(seed)
        own = {"tableau": True, **options}
        trace = simplexd.solve(problem, pivot_rule="random", seed=seed, **own).trace
        path = [{"entering": step.entering, "leaving": step.leaving} for step in trace.steps]
        again = simplexd.solve(problem, pivot_rule="bland", pivots=path, **own).trace
        assert [(s.entering, s.leaving) for s in again.steps[: len(path)]] == [
            tuple(p.values()) for p in path
        ]
        start = trace.start
        for entering, leaving in (
            itertools.product(start.columns[:6], start.basic[:4]) if start else ()
        ):
            try:
                result = simplexd.solve(
                    problem, pivots=[{"entering": entering, "leaving": leaving}], **own
                )
            except simplexd.InvalidOptionError as refusal:
                assert "round-off" not in refusal.detail and "too small" not in refusal.detail
                continue
            allowed += 1
            assert result.status == status
            assert status != "optimal" or result.objective == pytest.approx(objective, abs=1e-7)
    assert allowed > 10


def test_a_tableau_has_its_point_and_its_objective():
    trace = simplexd.solve(DIET, tableau=True).trace
    last = trace.steps[-1].state
    assert (trace.start.point, trace.start.objective) == ([0, 0], 10)
    assert [*last.point, last.objective] == pytest.approx([3, 1, 9])


def test_the_interior_path_ends_at_the_optimum():
    path = simplexd.solve(WORKSHOP, method="interior_point", path=True).trace.path
    assert len(path) > 2 and all(min(each.point) > 0 for each in path)
    assert [*path[-1].point, path[-1].objective] == pytest.approx([3.2, 4.6, 34.4], abs=1e-4)
    with pytest.raises(simplexd.InvalidOptionError, match="interior_point"):
        simplexd.solve(WORKSHOP, path=True)
