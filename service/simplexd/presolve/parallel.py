"""Finding a row that is a multiple of another row, or a column of another column."""

from __future__ import annotations

import cython

from simplexd.native.arithmetic import one_if, scrambled
from simplexd.native.memory import Storage
from simplexd.presolve.packed_matrix import PackedMatrix
from simplexd.presolve.round_off import difference

# The slots that one look-up tries. That bounds its time; a crowded table only misses a reduction.
PROBES = 4


class ParallelFinder(Storage):
    """Finds parallel rows, or parallel columns, with a hash table of those seen so far.

    The hash is the quotient of two fixed random combinations of a vector's entries, which is the
    same for all its multiples. Each match is then checked entry by entry, so a row or column that
    has changed since it was stored simply fails to match.
    """

    @cython.annotation_typing(True)
    def __init__(self, vectors: PackedMatrix, width: int) -> None:
        self.vectors = vectors
        self.mask = 15
        while self.mask < 2 * vectors.count:
            self.mask = 2 * self.mask + 1
        self.owner = self.integers(self.mask + 1 + PROBES)  # `major` plus one; zero if empty
        self.key = self.unset_integers(self.mask + 1 + PROBES)
        self.dense = self.doubles(width)
        self.factor = 0.0

    def find(self, major: int) -> int:
        """Return a row or column seen earlier that is parallel to `major`, or -1 if there is none.

        If one is found, `self.factor` is set so that row or column `major` is that factor times the
        one returned. Otherwise `major` is added to the hash table, for later calls to find.
        """
        key = self._hash(major)
        first = key & self.mask
        for slot in range(first, first + PROBES):
            other = self.owner[slot] - 1
            if other < 0 or other == major or self.vectors.removed[other]:
                first = slot
                if other < 0:
                    break
            elif self.key[slot] == key and self._matches(major, other):
                return other
        self.owner[first] = major + 1
        self.key[first] = key
        return -1

    def _hash(self, major: int) -> int:
        """Hash the row or column with index `major`, so that all its multiples hash alike."""
        top = bottom = 0.0
        first = self.vectors.start[major]
        for entry in range(first, first + self.vectors.length[major]):
            mixed = scrambled(self.vectors.index[entry])
            top += self.vectors.value[entry] * ((mixed & 0xFFFF) + 1)
            bottom += self.vectors.value[entry] * ((mixed >> 16) + 1)
        # The quotient is folded into [0, 1], and cut to 28 bits to be rid of round-off.
        return int(268435399.0 * abs(top) / (abs(top) + abs(bottom) + 1e-300))

    def _matches(self, major: int, other: int) -> bool:
        """Whether row or column `major` is a multiple of `other`, up to round-off.

        If so, the multiplier is stored in `self.factor`.
        """
        if self.vectors.length[major] != self.vectors.length[other]:
            return False
        for entry in range(self.vectors.start[other], self.vectors.end(other)):
            self.dense[self.vectors.index[entry]] = self.vectors.value[entry]
        first = self.vectors.start[major]
        reference = self.dense[self.vectors.index[first]]
        mismatches = one_if(reference == 0.0)
        if reference != 0.0:
            self.factor = self.vectors.value[first] / reference
            for entry in range(first, self.vectors.end(major)):
                expected = self.factor * self.dense[self.vectors.index[entry]]
                mismatches += one_if(difference(self.vectors.value[entry], expected) != 0.0)
        for entry in range(self.vectors.start[other], self.vectors.end(other)):
            self.dense[self.vectors.index[entry]] = 0.0
        return mismatches == 0
