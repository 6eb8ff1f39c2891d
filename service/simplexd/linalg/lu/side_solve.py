"""An FTRAN that a helper thread may do while the simplex iteration continues."""

from __future__ import annotations

import cython

from simplexd.linalg.lu.factor import Factor, update_limit
from simplexd.linalg.lu.substitution import Substitution
from simplexd.linalg.vector import SparseVector
from simplexd.native.helper_task import HelperTask

# A solve with fewer nonzeros is over before its vectors have passed between the cores' caches.
FEWEST_SHARED_NONZEROS = 100.0


class SideSolve(HelperTask):
    """An FTRAN of the vector `source` that can run on a helper thread.

    The solution is stored twice: as the sparse vector `result`, and as the dense array
    `by_position`. Call `begin` once `source` is known, and `finish` or `abandon` before the LU
    factors change.
    """

    @cython.annotation_typing(True)
    def __init__(self, factor: Factor, source: SparseVector) -> None:
        super().__init__()
        self.factor = factor
        self.source = source
        self.result = SparseVector(factor.size)
        self.by_position = self.doubles(factor.size)
        self.work = Substitution(factor.size + update_limit(factor.size))
        self.eta_entries = 0
        self.is_offered = False

    def begin(self) -> None:
        """Let the helper thread start this FTRAN in the background, if that thread is available.

        The helper thread is not used under Bartels-Golub updates. Nor is it used if the result is
        expected to have so few nonzeros that a second thread would save no time. If the helper
        thread does not do the FTRAN, `finish` does it later.
        """
        is_long = self.result.density * self.factor.size >= FEWEST_SHARED_NONZEROS
        self.is_offered = is_long and self.is_open() and not self.factor.is_stable
        if self.is_offered:
            self.factor.share(self.result)
            self.offer()

    def run(self) -> None:
        self.result.unscatter(self.by_position)
        self.work.load(self.source, self.factor.pivots.row_slot)
        self.eta_entries = self.factor.ftran_in(self.work, self.result, False)
        self.result.scatter(self.by_position)

    def finish(self) -> None:
        """Make sure that the FTRAN is complete.

        If the helper thread has started the FTRAN, wait for it. Otherwise do the FTRAN on the
        calling thread.
        """
        if self.is_offered:
            self.collect()
            self.factor.account_for_solve(self.work, self.result, self.eta_entries)
        else:
            self.result.unscatter(self.by_position)
            self.factor.load(self.source)
            self.factor.ftran(self.result, False)
            self.result.scatter(self.by_position)
        self.is_offered = False

    def abandon(self) -> None:
        """Cancel this FTRAN, whose result is no longer needed.

        Any work that the helper thread did on it is left out of the solver's count of work. That
        keeps the count the same as in a run with no helper thread.
        """
        if self.is_offered:
            self.withdraw()
            self.work.entries_read = 0.0
        self.is_offered = False
