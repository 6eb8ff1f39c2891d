"""Finding the largest of many scores, when only a few of them change between queries.

The n scores are split into blocks of about sqrt(n) scores each. For each block, the largest score
and its index are cached. A block is searched again only after its largest score has decreased.
"""

from __future__ import annotations

from math import inf

from simplexd.native.memory import Integers, Storage


class BlockMaximum(Storage):
    """An array of scores that can quickly find the index of its largest positive score.

    The caller writes directly to the array `score`. It must then report each changed index, by
    calling `report` or one of its variants, before it next calls `argmax`.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.shift = 4
        while (self.size - 1) >> (2 * self.shift + 1) > 0:
            self.shift += 1
        self.blocks = (self.size >> self.shift) + 1
        self.score = self.doubles(self.blocks << self.shift)
        self.leader = self.integers(self.blocks)
        self.lead = self.doubles(self.blocks)  # infinite while the leader is unknown
        self.all_unknown = True

    def report_all(self) -> None:
        """Note that any score may have changed, so that the next search reads all the scores."""
        self.all_unknown = True

    def report(self, index: int) -> None:
        """Note that the score at `index` has changed."""
        block = index >> self.shift
        score = self.score[index]
        if score > self.lead[block]:
            self.lead[block] = score
            self.leader[block] = index
        elif index == self.leader[block]:
            self.lead[block] = inf

    def report_each(self, indices: Integers, count: int) -> None:
        """Note that the scores at the first `count` of `indices` have changed."""
        if count > self.size // 6:
            self.all_unknown = True
        elif not self.all_unknown:
            for entry in range(count):
                self.report(indices[entry])

    def argmax(self) -> int:
        """The index of the largest score, or -1 if none is positive."""
        best = 0.0
        best_block = -1
        for block in range(self.blocks):
            if self.all_unknown or self.lead[block] == inf:
                self._measure(block)
            if self.lead[block] > best:
                best = self.lead[block]
                best_block = block
        self.all_unknown = False
        if best_block < 0:
            return -1
        return self.leader[best_block]

    def _measure(self, block: int) -> None:
        """Find the largest positive score in block number `block`, and cache it with its index.

        A block is a range of consecutive scores. If none is positive, cache score 0 and index -1.
        """
        score = self.score
        first = block << self.shift
        lead = 0.0
        leader = -1
        for index in range(first, first + (1 << self.shift)):
            leader = index if score[index] > lead else leader
            lead = max(lead, score[index])
        self.lead[block] = lead
        self.leader[block] = leader
