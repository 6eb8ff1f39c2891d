"""The LDL' factors of a sparse symmetric matrix, and the solves with them."""

from __future__ import annotations

import cython

from simplexd.linalg.blas import gemv
from simplexd.linalg.cholesky.halves import TOP, Halves
from simplexd.linalg.cholesky.panels import Panels
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.memory import Doubles, Storage

BLAS_SOLVE = 500  # a call to BLAS pays from this many entries of a panel
SOLVE_STRIP = 24  # the triangle of a panel is solved in strips of this many columns


class Cholesky(Storage):
    """Stores the LDL' factors of a sparse symmetric matrix, and solves linear systems with them.

    `lower` is the matrix's lower triangle, in the factor's ordering, with the diagonal entry first
    in each column. L has a unit diagonal, which is not stored, and `pivot` holds D.

    The elimination tree is split into two independent sets of subtrees (the halves), and the
    remaining columns above them (the top); see `Halves`. To solve L D L' x = vector in place, call
    `forward` for both halves, then `solve_top`, then `backward` for both halves. The calls for the
    two halves may run in parallel.
    """

    @cython.annotation_typing(True)
    def __init__(self, panels: Panels, lower: ColumnMatrix) -> None:
        self.panels = panels
        self.lower = lower
        self.value = self.unset_doubles(panels.block_start[panels.count])
        self.pivot = self.unset_doubles(panels.size)
        self.inverse = self.unset_doubles(panels.size)
        self.halves = Halves(panels)
        self.second = self.doubles(panels.size)  # the second half's own vector; zero between solves
        self.gathered = self.unset_doubles(panels.tallest)
        self.second_gathered = self.unset_doubles(panels.tallest)

    def forward(self, half: int, vector: Doubles) -> None:
        """Do one thread's share of the forward substitution with L, in place on `vector`.

        The subtrees of the elimination tree are divided into two independent groups. This call uses
        the columns of L in group number `half` (0 or 1).

        Both groups contribute to the entries of `vector` for their common ancestors. So that two
        threads never write to the same entry, group 1 saves its contributions in a separate array.
        `solve_top` adds them in later.
        """
        second = self.second
        for run in range(self.halves.count):
            if self.halves.part[run] != half:
                continue
            if half == 0:
                self._forward_run(run, vector, self.gathered)
                continue
            for column in range(self._first_column(run), self._first_column(run + 1)):
                second[column] += vector[column]
            self._forward_run(run, second, self.second_gathered)
            for column in range(self._first_column(run), self._first_column(run + 1)):
                vector[column] = second[column]
                second[column] = 0.0

    def solve_top(self, vector: Doubles) -> None:
        """Do the middle stage of a solve with L D L', in place on `vector`.

        The other stages, `forward` and `backward`, handle two independent sets of subtrees of the
        elimination tree. This stage does forward and then back substitution with the remaining
        columns of L, which lie above those subtrees.

        Call this after `forward` has run for both sets, and before `backward`.
        """
        for run in range(self.halves.count):
            if self.halves.part[run] == TOP:
                for column in range(self._first_column(run), self._first_column(run + 1)):
                    vector[column] += self.second[column]
                    self.second[column] = 0.0
                self._forward_run(run, vector, self.gathered)
        self.backward(TOP, vector)

    def backward(self, part: int, vector: Doubles) -> None:
        """Do back substitution with D L' in place on `vector`, for one part of the columns.

        `part` is 0 or 1 for one of two independent sets of subtrees of the elimination tree, or TOP
        for the remaining columns, which lie above those subtrees.
        """
        for run in range(self.halves.count - 1, -1, -1):
            if self.halves.part[run] == part:
                self._backward_run(
                    run, vector, self.second_gathered if part == 1 else self.gathered
                )

    def _first_column(self, run: int) -> int:
        return self.panels.first[self.halves.begin[run]]

    def _forward_run(self, run: int, vector: Doubles, dense: Doubles) -> None:
        first = self.panels.first
        row = self.panels.row
        value = self.value
        for panel in range(self.halves.begin[run], self.halves.begin[run + 1]):
            begin = first[panel]
            width = first[panel + 1] - begin
            rows = self.panels.row_start[panel]
            height = self.panels.row_start[panel + 1] - rows
            at = self.panels.block_start[panel]
            if width > 2 and width * height >= BLAS_SOLVE:
                self._forward_densely(panel, vector, dense)
                continue
            for column in range(width):
                known = vector[begin + column]
                for place in range(column + 1, height):
                    vector[row[rows + place]] -= known * value[at + place]
                at += height

    def _backward_run(self, run: int, vector: Doubles, dense: Doubles) -> None:
        first = self.panels.first
        row = self.panels.row
        value = self.value
        for panel in range(self.halves.begin[run + 1] - 1, self.halves.begin[run] - 1, -1):
            begin = first[panel]
            width = first[panel + 1] - begin
            rows = self.panels.row_start[panel]
            height = self.panels.row_start[panel + 1] - rows
            at = self.panels.block_start[panel + 1]
            if width > 2 and width * height >= BLAS_SOLVE:
                self._backward_densely(panel, vector, dense)
                continue
            for column in range(width - 1, -1, -1):
                at -= height
                total = vector[begin + column] * self.inverse[begin + column]
                for place in range(height - 1, column, -1):
                    total -= value[at + place] * vector[row[rows + place]]
                vector[begin + column] = total

    def _forward_densely(self, panel: int, vector: Doubles, dense: Doubles) -> None:
        width = self.panels.width(panel)
        height = self.panels.height(panel)
        rows = self.panels.row_start[panel]
        block = self.panels.block_start[panel]
        for place in range(height):
            dense[place] = vector[self.panels.row[rows + place]]
        begin = 0
        while begin < width:
            end = min(begin + SOLVE_STRIP, width)
            for column in range(begin, end):
                known = dense[column]
                for place in range(column + 1, end):
                    dense[place] -= known * self.value[block + column * height + place]
            if end < height:
                at = block + begin * height + end
                gemv(
                    False,
                    height - end,
                    end - begin,
                    -1.0,
                    self.value,
                    at,
                    height,
                    dense,
                    begin,
                    dense,
                    end,
                )
            begin = end
        for place in range(height):
            vector[self.panels.row[rows + place]] = dense[place]

    def _backward_densely(self, panel: int, vector: Doubles, dense: Doubles) -> None:
        width = self.panels.width(panel)
        height = self.panels.height(panel)
        rows = self.panels.row_start[panel]
        block = self.panels.block_start[panel]
        first = self.panels.first[panel]
        for place in range(width):
            dense[place] = vector[first + place] * self.inverse[first + place]
        for place in range(width, height):
            dense[place] = vector[self.panels.row[rows + place]]
        end = width
        while end > 0:
            begin = max(end - SOLVE_STRIP, 0)
            if end < height:
                at = block + begin * height + end
                gemv(
                    True,
                    height - end,
                    end - begin,
                    -1.0,
                    self.value,
                    at,
                    height,
                    dense,
                    end,
                    dense,
                    begin,
                )
            for column in range(end - 1, begin - 1, -1):
                total = dense[column]
                for place in range(end - 1, column, -1):
                    total -= self.value[block + column * height + place] * dense[place]
                vector[first + column] = dense[column] = total
            end = begin
