"""The factors against dense algebra. They run uncompiled, which opens their classes to Python."""

import numpy as np
import pytest

from simplexd.linalg.lu.factor import update_limit, update_room
from simplexd.model.limits import IN_PROCESS


class Bench:
    def __init__(self, package, dense, is_stable=False):
        self.linalg = package.linalg
        self.dense = dense
        self.size = len(dense)
        matrix = self.linalg.matrix.ColumnMatrix(self.size)
        matrix.reserve(dense.shape[1], dense.size)
        for column in dense.T:
            for row in np.flatnonzero(column):
                matrix.append(int(row), float(column[row]))
            matrix.end_column()
        self.factor = self.linalg.lu.factor.Factor(
            matrix, dense.size, package.native.work.WorkMeter()
        )
        self.factor.use_stable_updates(is_stable)

    def solved(self, density, solve):
        vector = self.linalg.vector.SparseVector(self.size)
        vector.density = density
        solve(vector)
        dense = np.zeros(self.size)
        vector.scatter(dense)
        return dense

    def column(self, column, density):
        self.factor.load_column(column, 1.0)
        return self.solved(density, lambda vector: self.factor.ftran(vector, True))

    def row(self, position, density):
        return self.solved(density, lambda v: self.factor.btran_unit(position, v))


@pytest.mark.parametrize("expected_density", [0.0, 0.1, 1.0], ids=["chained", "marked", "dense"])
@pytest.mark.parametrize(("size", "fill"), [(5, 0.5), (30, 0.9), (70, 0.03), (70, 0.1)])
@pytest.mark.parametrize("is_stable", [False, True], ids=["Forrest-Tomlin", "Bartels-Golub"])
def test_solves_stay_exact_through_updates(uncompiled, size, fill, expected_density, is_stable):
    random = np.random.default_rng(size)
    dense = random.normal(size=(size, 3 * size)) * (random.random((size, 3 * size)) < fill)
    dense[:, :size] += np.diag(random.uniform(2, 3, size))[random.permutation(size)]
    bench = Bench(uncompiled, dense, is_stable)
    basic = list(range(size))
    assert bench.factor.factorise(basic)
    updates = 0
    for entering in range(size, min(3 * size, size + 40)):
        column = bench.column(entering, expected_density)
        assert dense[:, basic] @ column == pytest.approx(dense[:, entering], abs=1e-9)
        position = int(abs(column).argmax())
        row = bench.row(position, expected_density)
        assert row @ dense[:, basic] == pytest.approx(np.eye(size)[position], abs=1e-9)
        if column.any():
            assert bench.factor.pivot_from_row() == pytest.approx(column[position])
            bench.factor.update(position, float(column[position]))
            basic[position] = entering
            updates += 1
            assert bench.factor.usable or bench.factor.factorise(basic)
    assert updates >= size // 4


def test_bartels_golub_bounds_the_multipliers_where_forrest_tomlin_does_not(uncompiled):
    """Clearing the first row against a tiny diagonal entry takes a multiplier of its reciprocal."""
    dense = np.array([[1, 1, 0.7, 0.3], [0, 1e-9, 0.9, 1.1], [0, 0, 1, 0.7]])
    basis = dense[:, [3, 1, 2]]  # well-conditioned, although the one before it is not

    def updated(is_stable):
        bench = Bench(uncompiled, dense, is_stable)
        assert bench.factor.factorise([0, 1, 2])
        pivot = bench.column(3, 1.0)[0]
        bench.row(0, 1.0)
        bench.factor.update(0, float(pivot))
        steps = bench.factor.stable.steps if is_stable else bench.factor.etas
        residual = abs(basis @ bench.column(2, 1.0) - dense[:, 2]).max()
        return max(map(abs, steps.value[: steps.count if is_stable else steps.start[1]])), residual

    assert updated(False)[0] > 1e8
    multiplier, residual = updated(True)
    assert multiplier <= 1 and residual < 1e-15


@pytest.mark.parametrize("size", [6, 20])
def test_a_singular_basis_shows_its_rank(uncompiled, size):
    random = np.random.default_rng(0)
    dense = random.normal(size=(size, size - 2)) @ random.normal(size=(size - 2, size))
    bench = Bench(uncompiled, dense)
    assert not bench.factor.factorise(list(range(size)))
    assert bench.factor.pivots.count == size - 2


def test_an_arrowhead_is_factorised_without_fill(uncompiled):
    dense = 4 * np.eye(40)
    dense[0, :] = dense[:, 0] = 1
    bench = Bench(uncompiled, dense)
    assert bench.factor.factorise(list(range(40)))
    assert bench.factor.pivots.lower.count + bench.factor.pivots.upper.count == 2 * 39


def test_the_leaderboard_follows_changing_scores(uncompiled):
    random = np.random.default_rng(0)
    board = uncompiled.native.block_maximum.BlockMaximum(300)
    assert board.argmax() == -1
    for index in random.integers(300, size=2000).tolist():
        board.score[index] = random.random() * (random.random() < 0.5)
        board.report(index)
        if random.random() < 0.3 and max(board.score) > 0:
            assert board.argmax() == np.argmax(board.score)
            board.score[board.argmax()], fallen = 0.0, board.argmax()
            board.report(fallen)


def test_storage_sizes_do_not_overflow_at_the_largest_model():
    rows, entries = IN_PROCESS.max_rows, 2**31 - 1
    assert update_limit(rows) == 2000
    assert update_room(rows, entries) == 2 * entries + 8 * rows + 2000
