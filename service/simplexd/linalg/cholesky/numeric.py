"""The numeric LDL' factorisation, left-looking by panels (Ng and Peyton 1993).

A panel is a block of adjacent columns of L that is stored densely. The matrix is quasi-definite:
each pivot has the sign of its diagonal entry, in any order of elimination (Vanderbei 1995). So the
order is fixed in advance, and no pivot search is needed.
"""

from __future__ import annotations

from math import floor

import cython

from simplexd.linalg.blas import gemm
from simplexd.linalg.cholesky.factor import Cholesky
from simplexd.linalg.cholesky.panels import (
    MULTIPLICATION_WORK,
    SCATTER_WORK,
    STORED_ENTRY_WORK,
    VISIT_WORK,
    WIDEST_PANEL,
)
from simplexd.linalg.cholesky.schedule import Schedule
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage
from simplexd.native.work import WorkMeter

# A pivot that has cancelled to this share of its diagonal entry is all round-off: its row depends
# on earlier ones. It is raised to just above the round-off, which keeps that from growing.
DEPENDENT_SHARE = 1e-16
REPLACEMENT_SHARE = 1e-14
BLAS_PRODUCT = 150  # a call to BLAS pays from this many multiplications
SHORTEST_RUN = 4  # runs of adjacent rows pay from this mean length, on vector instructions
NARROWEST_SPLIT = 4  # a panel is halved down to this many columns, which are eliminated by loops


class ColumnSource(Storage):
    """Base class for supplying the values of the matrix to be factorised, a few columns at a time.

    Columns are asked for just before they are needed, so that their values are still in the cache.
    """

    @cython.annotation_typing(True)
    def __init__(self, meter: WorkMeter) -> None:
        self.meter = meter

    def form(self, begin: int, end: int) -> int:
        """Compute the columns from `begin` up to `end` of the matrix that is being factorised.

        A subclass overrides this. It must write the values to `Cholesky.lower`, which holds the
        matrix's lower triangle, and count the work done on `self.meter`.
        """
        return self.meter.spend(0.0)


class PanelFactoriser(Storage):
    """Computes the numeric values of a `Cholesky` factor, one panel (block of columns) at a time.

    A panel is computed after the earlier panels that update it. Each thread needs its own instance.
    """

    @cython.annotation_typing(True)
    def __init__(self, factor: Cholesky, columns: ColumnSource) -> None:
        self.columns = columns
        self.factor = factor
        self.panels = factor.panels
        self.meter = columns.meter
        widest = min(WIDEST_PANEL, self.panels.tallest)
        self.place_of = self.unset_integers(self.panels.size)  # of a row, in the current panel
        self.places = self.unset_integers(self.panels.tallest)
        self.run_start = self.unset_integers(self.panels.tallest + 1)
        self.scaled = self.unset_doubles(widest * widest)
        self.product = self.unset_doubles(widest * self.panels.tallest)

    def factorise(self) -> int:
        """Factorise the whole matrix on this thread, computing the panels in order."""
        for panel in range(self.panels.count):
            self._load(panel)
            for update in range(
                self.panels.update_start[panel], self.panels.update_start[panel + 1]
            ):
                self._update(panel, update)
            self._eliminate(panel, 0, self.panels.width(panel))
        return 0

    def take_tasks(self, schedule: Schedule, end: int) -> None:
        """Do this thread's share of a parallel factorisation: run tasks until `schedule` is empty.

        A task computes a range of panels (blocks of adjacent columns of L). The first tasks are
        independent subtrees of the elimination tree. This thread takes those subtrees in order if
        `end` is 0, and in reverse order if `end` is 1.

        If an exception occurs, the other threads are told to stop, so that none waits for ever.
        """
        try:
            with cython.nogil:
                task = schedule.take(end)
                while task >= 0:
                    for panel in range(schedule.begin[task], schedule.end[task]):
                        self._compute_in_turn(panel, schedule)
                    task = schedule.take(end)
        except BaseException:
            schedule.abandon()
            raise

    def _compute_in_turn(self, panel: int, schedule: Schedule) -> int:
        self._load(panel)
        for update in range(self.panels.update_start[panel], self.panels.update_start[panel + 1]):
            if not schedule.wait_for(self.panels.source[update]):
                return 0
            self._update(panel, update)
        self._eliminate(panel, 0, self.panels.width(panel))
        schedule.finish(panel)
        return 0

    def _spend(self, work: float) -> int:
        """Add `work`, rounded down to a whole number, to this thread's count of work done.

        Whole numbers add up exactly, so the total is the same however the threads divide the
        factorisation. The return value is always 0.
        """
        return self.meter.spend(floor(work))

    def _load(self, panel: int) -> int:
        """Initialise a panel (a dense block of columns of L) with those columns of the matrix."""
        self.columns.form(self.panels.first[panel], self.panels.first[panel + 1])
        value = self.factor.value
        start = self.factor.lower.start
        height = self.panels.height(panel)
        at = self.panels.block_start[panel]
        for place in range(height):
            self.place_of[self.panels.row[self.panels.row_start[panel] + place]] = place
        for entry in range(at, self.panels.block_start[panel + 1]):
            value[entry] = 0.0
        for column in range(self.panels.first[panel], self.panels.first[panel + 1]):
            for entry in range(start[column], start[column + 1]):
                place = self.place_of[self.factor.lower.index[entry]]
                value[at + place] = self.factor.lower.value[entry]
            at += height
        stored = height * (self.panels.width(panel) + 0.0)
        multiplications = 0.5 * stored * self.panels.width(panel)
        return self._spend(
            2.0 * VISIT_WORK + STORED_ENTRY_WORK * stored + MULTIPLICATION_WORK * multiplications
        )

    def _update(self, panel: int, update: int) -> int:
        """Subtract from `panel` the contribution that one earlier panel makes to L D L'.

        A panel is a dense block of adjacent columns of L. `update` is an index into the list of
        updates in `Panels`, which names the earlier panel.
        """
        value = self.factor.value
        row = self.panels.row
        places = self.places
        source = self.panels.source[update]
        offset = self.panels.offset[update]
        rows = self.panels.row_start[source] + offset
        height = self.panels.row_start[source + 1] - rows
        columns = self.panels.reach(panel, update)
        for place in range(height):
            places[place] = self.place_of[row[rows + place]]
        depth = self.panels.width(source)
        stride = height + offset
        at = self.panels.block_start[source] + offset
        block = self.panels.block_start[panel]
        target_stride = self.panels.height(panel)
        pivots = self.panels.first[source]
        scattered = height * (columns + 0.0)
        if depth == 1 or scattered * depth < BLAS_PRODUCT:
            for inner in range(depth):
                for column in range(columns):
                    target = block + places[column] * target_stride
                    factor = value[at + column] * self.factor.pivot[pivots + inner]
                    for place in range(column, height):
                        value[target + places[place]] -= factor * value[at + place]
                at += stride
            return self._spend(VISIT_WORK + SCATTER_WORK * scattered * depth)
        self._scale_rows(at, stride, columns, depth, pivots)
        work = VISIT_WORK + MULTIPLICATION_WORK * scattered * depth
        if places[height - 1] - places[0] == height - 1:
            target = block + places[0] * (target_stride + 1)
            gemm(
                height,
                columns,
                depth,
                value,
                at,
                stride,
                self.scaled,
                columns,
                1.0,
                value,
                target,
                target_stride,
            )
            return self._spend(work)
        gemm(
            height,
            columns,
            depth,
            value,
            at,
            stride,
            self.scaled,
            columns,
            0.0,
            self.product,
            0,
            height,
        )
        self._scatter_product(block, target_stride, height, columns)
        return self._spend(work + SCATTER_WORK * scattered)

    def _scatter_product(self, block: int, stride: int, height: int, columns: int) -> None:
        """Add the lower triangular part of the dense matrix `self.product` to a block of L.

        The product has `height` rows and `columns` columns. With p = `self.places`, the product's
        entry (i, j) is added to the block's entry (p[i], p[j]), for each i >= j. The block starts
        at offset `block` in the array of L's values, and the block's columns are `stride` apart.
        """
        value = self.factor.value
        product = self.product
        places = self.places
        runs = 1
        self.run_start[0] = 0
        for place in range(1, height):
            self.run_start[runs] = place
            runs += one_if(places[place] != places[place - 1] + 1)
        self.run_start[runs] = height
        for column in range(columns):
            target = block + places[column] * stride
            source = column * height
            if height < SHORTEST_RUN * runs:
                for place in range(column, height):
                    value[target + places[place]] += product[source + place]
                continue
            for run in range(runs):
                shift = target + places[self.run_start[run]] - self.run_start[run]
                for place in range(max(self.run_start[run], column), self.run_start[run + 1]):
                    value[shift + place] += product[source + place]

    def _scale_rows(self, at: int, stride: int, rows: int, depth: int, pivots: int) -> None:
        """Copy a block of L to the buffer `self.scaled`, multiplying each column by its pivot.

        The block has `rows` rows and `depth` columns, and starts at offset `at` of the factor's
        values, with its columns `stride` apart. Its pivots start at index `pivots` of D.
        """
        for inner in range(depth):
            pivot = self.factor.pivot[pivots + inner]
            for row in range(rows):
                self.scaled[inner * rows + row] = (
                    pivot * self.factor.value[at + inner * stride + row]
                )

    def _eliminate(self, panel: int, begin: int, end: int) -> None:
        """Factorise the columns from `begin` up to `end` of a panel, by dense elimination.

        A large range is done recursively: factorise its first half, update the second half with one
        matrix product, and then factorise the second half.
        """
        value = self.factor.value
        height = self.panels.height(panel)
        block = self.panels.block_start[panel]
        first = self.panels.first[panel]
        if end - begin > NARROWEST_SPLIT and height * (end - begin) >= BLAS_PRODUCT:
            middle = (begin + end) // 2
            self._eliminate(panel, begin, middle)
            at = block + begin * height + middle
            self._scale_rows(at, height, end - middle, middle - begin, first + begin)
            target = block + middle * (height + 1)
            gemm(
                height - middle,
                end - middle,
                middle - begin,
                value,
                at,
                height,
                self.scaled,
                end - middle,
                1.0,
                value,
                target,
                height,
            )
            self._eliminate(panel, middle, end)
            return
        for column in range(begin, end):
            at = block + column * height
            inverse = self._take_pivot(first + column, value[at + column])
            for later in range(column + 1, end):
                target = block + later * height
                factor = value[at + later] * inverse
                for place in range(later, height):
                    value[target + place] -= factor * value[at + place]
            for place in range(column + 1, height):
                value[at + place] *= inverse

    def _take_pivot(self, column: int, pivot: float) -> float:
        """Store a column's pivot in D, and return its reciprocal.

        A pivot that has cancelled to round-off, or has the wrong sign, is first replaced by a safe
        one with the sign of the matrix's diagonal entry.
        """
        diagonal = self.factor.lower.value[self.factor.lower.start[column]]
        if not pivot / diagonal > DEPENDENT_SHARE:
            pivot = diagonal * max(REPLACEMENT_SHARE, abs(pivot / diagonal))
        self.factor.pivot[column] = pivot
        self.factor.inverse[column] = 1.0 / pivot
        return self.factor.inverse[column]
