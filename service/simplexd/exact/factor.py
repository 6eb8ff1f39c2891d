"""Sparse LU factors in rationals, with product-form updates.

There is no round-off, so any nonzero pivot will do. Pivots are chosen only to avoid fill-in, which
adds digits to the numerators and denominators.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence

from gmpy2 import mpq

from simplexd.exact.model import ZERO, Sparse

_SHORT_COLUMNS = 4  # how many of the shortest columns are searched for the shortest row


def subtract(target: Sparse, multiple: mpq, source: Sparse) -> None:
    for index, value in source.items():
        if remainder := target.get(index, ZERO) - multiple * value:
            target[index] = remainder
        else:
            target.pop(index, None)


class ExactFactor:
    """The LU factors of a basis matrix, in rational arithmetic.

    If the matrix is singular, the attribute `spare_rows` lists the rows that got no pivot.
    """

    def __init__(
        self, columns: list[Sparse], rows: int, tick: Callable[[], None], ranks: Sequence[int] = ()
    ) -> None:
        """Compute the LU factors of the matrix that has these `columns` and this number of `rows`.

        `ranks`, if given, holds a priority for each column: columns with lower numbers are pivoted
        on first. `tick` is a callback that is called often, so that it can enforce the time limit.
        """
        self._ranks = ranks or [0] * len(columns)
        self._takes_single_rows = not ranks
        self._tick = tick
        # For each pivot: its row, position and value, its multipliers, and the rest of its row.
        self._steps: list[tuple[int, int, mpq, Sparse, Sparse]] = []
        self.updates: list[tuple[int, mpq, Sparse]] = []
        self._rows: dict[int, Sparse] = {row: {} for row in range(rows)}
        self._holders = {position: set(column) for position, column in enumerate(columns)}
        for position, column in enumerate(columns):
            for row, value in column.items():
                self._rows[row][position] = value
        self._single_rows = [row for row, entries in self._rows.items() if len(entries) == 1]
        self._by_length = sorted(map(self._key, self._holders))
        while choice := self._choose():
            self._eliminate(*choice)
        self.spare_rows, self.spare_positions = list(self._rows), list(self._holders)

    def _key(self, position: int) -> tuple[int, int, int]:
        return self._ranks[position], len(self._holders.get(position, ())), position

    def _choose(self) -> tuple[int, int] | None:
        while self._takes_single_rows and self._single_rows:
            row = self._single_rows.pop()
            if len(self._rows.get(row, ())) == 1:
                return row, next(iter(self._rows[row]))
        shortest: set[tuple[int, int, int]] = set()
        while self._by_length and len(shortest) < _SHORT_COLUMNS:
            key = heapq.heappop(self._by_length)
            if key[1] and key == self._key(key[2]):  # else it is stale
                shortest.add(key)
                if key[1] == 1:
                    break
        for key in shortest:
            heapq.heappush(self._by_length, key)
        fills = [
            (rank, (length - 1) * (len(self._rows[row]) - 1), row, position)
            for rank, length, position in shortest
            for row in self._holders[position]
        ]
        return min(fills)[2:] if fills else None

    def _eliminate(self, pivot_row: int, position: int) -> None:
        rest = self._rows.pop(pivot_row)
        pivot = rest.pop(position)
        multipliers: Sparse = {}
        for row in self._holders.pop(position) - {pivot_row}:
            self._tick()
            entries = self._rows[row]
            multipliers[row] = entries.pop(position) / pivot
            subtract(entries, multipliers[row], rest)
            for other in rest:
                holders = self._holders[other]
                (holders.add if other in entries else holders.discard)(row)
            if len(entries) == 1:
                self._single_rows.append(row)
        for other in rest:
            self._holders[other].discard(pivot_row)
            heapq.heappush(self._by_length, self._key(other))
        self._steps.append((pivot_row, position, pivot, multipliers, rest))
        self._tick()

    def ftran(self, by_row: Sparse) -> Sparse:
        """Solve B x = `by_row`, where B is the basis matrix, and return x.

        Both vectors are dicts. `by_row` is keyed by row, and x by the index of a column within B.
        """
        work = dict(by_row)
        for row, _, _, multipliers, _ in self._steps:
            if multipliers and row in work:
                self._tick()
                subtract(work, work[row], multipliers)
        solved: Sparse = {}
        for row, position, pivot, _, rest in reversed(self._steps):
            if total := work.get(row, ZERO) - self._dot(rest, solved):
                solved[position] = total / pivot
        for position, pivot, others in self.updates:
            if position in solved:
                self._tick()
                solved[position] /= pivot
                subtract(solved, solved[position], others)
        return solved

    def btran(self, by_position: Sparse) -> Sparse:
        """Solve B' y = `by_position`, where B' is the transposed basis matrix, and return y.

        Both vectors are dicts. `by_position` is keyed by the index of a column within the basis,
        and y by row.
        """
        work = dict(by_position)
        for position, pivot, others in reversed(self.updates):
            if total := work.pop(position, ZERO) - self._dot(others, work):
                work[position] = total / pivot
        solved: Sparse = {}
        for row, position, pivot, _, rest in self._steps:
            if work.get(position):
                self._tick()
                solved[row] = work[position] / pivot
                subtract(work, solved[row], rest)
        for row, _, _, multipliers, _ in reversed(self._steps):
            if total := solved.pop(row, ZERO) - self._dot(multipliers, solved):
                solved[row] = total
        return solved

    def update(self, position: int, solved_column: Sparse) -> None:
        others = {index: value for index, value in solved_column.items() if index != position}
        self.updates.append((position, solved_column[position], others))

    def _dot(self, entries: Sparse, vector: Sparse) -> mpq:
        if not entries:
            return ZERO
        self._tick()
        return sum(
            (value * vector[index] for index, value in entries.items() if index in vector), ZERO
        )
