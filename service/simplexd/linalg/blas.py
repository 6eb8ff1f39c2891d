"""Dense matrix products (gemm, syrk, gemv) on blocks stored inside flat arrays.

These versions use NumPy. Compiled code uses the equivalents in blas.pxd, which call BLAS.

A block is stored by column. It starts at some offset `at`, and its columns are `stride` apart. No
size may be zero.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided

from simplexd.model.problem import Floats
from simplexd.native.memory import Doubles


def bind_blas(routines: dict[str, Any]) -> None:
    """Give the compiled kernels the addresses of the BLAS routines, from a dict of capsules.

    This uncompiled version does nothing, since the kernels here use NumPy.
    """


def _block(array: Doubles, at: int, stride: int, rows: int, columns: int) -> Floats:
    return as_strided(np.asarray(array)[at:], (rows, columns), (8, 8 * stride))


def gemm(
    rows: int,
    columns: int,
    depth: int,
    a: Doubles,
    a_at: int,
    a_stride: int,
    b: Doubles,
    b_stride: int,
    keep: float,
    c: Doubles,
    c_at: int,
    c_stride: int,
) -> None:
    """Compute C = keep * C - A B' on dense blocks, where `keep` is 0 or 1.

    C is `rows` by `columns`, A is `rows` by `depth`, and B is `columns` by `depth`. Each is stored
    by column in a flat array, from its offset (0 for B), with its columns a stride apart.
    """
    product = _block(a, a_at, a_stride, rows, depth) @ _block(b, 0, b_stride, columns, depth).T
    target = _block(c, c_at, c_stride, rows, columns)
    target[:] = (target if keep else 0.0) - product


def syrk(size: int, depth: int, factor: float, a: Doubles, c: Doubles) -> None:
    """Add `factor` times A A' to the lower triangle of C.

    A is `size` by `depth`, and C is `size` by `size`. They are stored by column in the flat arrays
    `a` and `c`.
    """
    block = _block(a, 0, size, size, depth)
    _block(c, 0, size, size, size)[:] += np.tril(factor * block @ block.T)


def gemv(
    transposed: bool,
    rows: int,
    columns: int,
    factor: float,
    a: Doubles,
    a_at: int,
    a_stride: int,
    x: Doubles,
    x_at: int,
    y: Doubles,
    y_at: int,
) -> None:
    """Add `factor` times A x to y, or `factor` times A' x if `transposed`.

    A is `rows` by `columns`, and is stored by column in the flat array `a`, with its columns
    `a_stride` apart. A, x and y start at the offsets `a_at`, `x_at` and `y_at` of their arrays.
    """
    block = _block(a, a_at, a_stride, rows, columns)
    block = block.T if transposed else block
    _block(y, y_at, 0, len(block), 1)[:] += factor * block @ _block(x, x_at, 0, block.shape[1], 1)
