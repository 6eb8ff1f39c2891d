"""Infeasible models in which every row belongs to the one conflict."""

import numpy as np
from scipy import sparse

from tests.support.models import INF, build


def chain(rows, growth=1.0):
    """x[t+1] >= growth x[t] + 1, with a cap on the last."""
    matrix = sparse.diags([-growth, 1.0], [0, 1], (rows, rows + 1))
    upper = np.r_[np.full(rows, INF), rows - 1]
    return build(np.ones(rows + 1), matrix, np.ones(rows), np.full(rows, INF), 0, upper)


def interest(rows):
    """A chain whose Farkas weights span twelve powers of ten."""
    return chain(rows, round(1e12 ** (1 / rows), 5))


def cycle(rows):
    """Free variables in a ring, each at least 1 above the one before."""
    matrix = sparse.diags([-1.0, 1.0, 1.0], [0, 1, 1 - rows], (rows, rows))
    return build(np.zeros(rows), matrix, np.ones(rows), np.full(rows, INF), -INF, INF)


def stock(rows):
    """Stock balances as equations, with one unit too few made in all."""
    held = sparse.diags([-1.0, 1.0], [0, -1], (rows, rows))
    demand = np.r_[np.full(rows - 1, 9.0), 10.0 + rows]
    upper = np.r_[np.full(rows, 10.0), np.full(rows, INF)]
    matrix = sparse.hstack([sparse.eye(rows), held])
    return build(np.ones(2 * rows), matrix, demand, demand, 0, upper)


def budget(rows):
    """Pairs that each need 1, and one row that caps the sum of them all."""
    pairs = sparse.hstack([sparse.eye(rows - 1)] * 2)
    matrix = sparse.vstack([pairs, np.ones((1, 2 * rows - 2))])
    sides = np.r_[np.ones(rows - 1), -INF], np.r_[np.full(rows - 1, INF), rows - 2]
    return build(np.ones(2 * rows - 2), matrix, *sides, 0, INF)


SHAPES = {shape.__name__: shape for shape in (chain, interest, cycle, stock, budget)}
