"""Anti-cycling by the lexicographic ratio test (Dantzig, Orden and Wolfe 1955).

The rule starts after a long run of degenerate pivots. Let S be the basis matrix at that moment, and
B the current basis matrix. Ties in the ratio test are broken by comparing rows of B^-1 S
lexicographically. Those rows are linearly independent, so there is always a single winner.

This is equivalent to a perturbation by a vanishingly small epsilon: the variable in column k of S
is moved inside its bounds by epsilon^k. The perturbed objective falls at every pivot, so no basis
can recur.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.simplex.primal.guards.guard import Guard
from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.state.vertex import Vertex

# Coefficients this close, relative to 1 + their size, still tie. They come from an FTRAN, whose
# round-off must not settle the order.
SAME_COEFFICIENT = 1e-9


class LexicographicGuard(Guard):
    """Prevents cycling by the lexicographic rule.

    During a long run of degenerate pivots, ties in the ratio test are broken in favour of the
    lexicographically smallest row.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, rule: ColumnRule) -> None:
        super().__init__(vertex, rule)
        rows = vertex.scaled.rows
        self.reference = self.unset_integers(rows)
        self.inward = self.unset_doubles(rows)
        self.contender = self.unset_integers(rows)
        self.by_position = self.doubles(rows)
        self.solved = SparseVector(rows)

    def step_in(self) -> None:
        """Start the lexicographic rule, by recording which variables are basic now.

        The rule acts as if each of these variables had been moved away from its nearer bound by a
        vanishingly small amount. The direction of each move is stored in `self.inward`: +1 for up,
        and -1 for down.
        """
        for position in range(self.vertex.scaled.rows):
            value = self.vertex.values.basic[position]
            below = value - self.vertex.values.basic_lower[position]
            above = self.vertex.values.basic_upper[position] - value
            self.reference[position] = self.vertex.basis.basic[position]
            self.inward[position] = 1.0 if below <= above else -1.0

    def choose_tie(self) -> int:
        if not self.stalled:
            return Guard.choose_tie(self)
        usable = self.ratio_test.smallest_usable_speed()
        count = 0
        for tie in range(self.ratio_test.count):
            position = self.ratio_test.position[tie]
            if abs(self.ratio_test.rate[tie]) >= usable:
                if (
                    self.vertex.values.basic_lower[position]
                    == (self.vertex.values.basic_upper[position])
                ):
                    return tie  # a fixed variable has no inside to be moved to
                self.contender[count] = tie
                count += 1
        for term in range(self.vertex.scaled.rows):
            if count == 1:
                break
            count = self._keep_smallest(term, count)
        return self.contender[0]

    def _keep_smallest(self, term: int, count: int) -> int:
        """Do one round of the lexicographic ratio test, and return how many rows are still tied.

        The lexicographic rule turns each row's ratio into a polynomial in a vanishingly small
        epsilon. This round compares the `count` rows that are tied so far, and keeps those with the
        smallest coefficient of epsilon^term. The tied rows are listed in `self.contender`.
        """
        if self.vertex.basis.basic[term] == self.reference[term]:
            self.solved.count = 0
            self.solved.append(term, 1.0)
        else:
            self.vertex.basis.ftran_column(self.reference[term], self.solved, False)
        self.solved.scatter(self.by_position)
        smallest = inf
        for place in range(count):
            smallest = min(smallest, self._coefficient(term, self.contender[place]))
        kept = 0
        for place in range(count):
            tie = self.contender[place]
            self.contender[kept] = tie
            kept += one_if(
                self._coefficient(term, tie) <= smallest + SAME_COEFFICIENT * (1.0 + abs(smallest))
            )
        self.solved.unscatter(self.by_position)
        return max(kept, 1)

    def _coefficient(self, term: int, tie: int) -> float:
        """Return one coefficient of a row's perturbed ratio, for breaking a tie in the ratio test.

        The lexicographic rule perturbs the basic values by powers of a vanishingly small epsilon.
        Each row's ratio thus becomes a polynomial in epsilon. `term` selects the term of that
        polynomial, and `tie` is the row's index in the list of tied rows.
        """
        moved = self.inward[term] * self.by_position[self.ratio_test.position[tie]]
        return -moved / self.ratio_test.rate[tie]
