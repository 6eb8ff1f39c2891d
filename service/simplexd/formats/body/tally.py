"""What the gauges share: the counts, and words remembered by their hashes."""

from __future__ import annotations

import cython

from simplexd.model.limits import Limits
from simplexd.native.arithmetic import one_if, scrambled
from simplexd.native.memory import Storage

MOST_WAITING = 32  # variables that are looked up together, so that their cache misses overlap


def extended(word: int, byte: int) -> int:
    """The hash of a word with one more byte: two polynomial hashes side by side, in 62 bits.

    The empty word is 0.
    """
    high = ((word >> 31) * 1000003 + byte) & 0x7FFFFFFF
    return (high << 31) | (((word & 0x7FFFFFFF) * 40692 + byte + (high >> 7)) & 0x7FFFFFFF)


def hash_of(text: bytes) -> int:
    """The hash of a whole word, as `extended` builds it byte by byte."""
    word = 0
    for byte in text:
        word = extended(word, byte)
    return word


def word_set(kinds: dict[bytes, int]) -> WordSet:
    """A small, fixed set of keywords, each with its kind."""
    words = WordSet(256)
    for text, kind in kinds.items():
        words.add(hash_of(text), kind)
    return words


class WordSet(Storage):
    """A hash table from words' hashes to small nonzero kinds.

    It does not grow by itself: replace it by `grown` when it is crowded.
    """

    def __init__(self, slots: int) -> None:
        self.count = 0
        self.mask = slots - 1
        self.word = self.words(slots)
        self.kind = self.integers(slots)

    def room(self) -> int:
        """How many more words fit before the table, about three quarters full, is crowded."""
        return self.mask // 4 * 3 - 1 - self.count

    def is_crowded(self) -> bool:
        return self.room() <= 0

    def grown(self) -> WordSet:
        """A copy with twice the slots if this set is crowded, or else the set itself."""
        if not self.is_crowded():
            return self
        larger = WordSet(2 * (self.mask + 1))
        with cython.nogil:
            for slot in range(self.mask + 1):
                if self.kind[slot] != 0:
                    larger.add(self.word[slot], self.kind[slot])
        return larger

    def touch(self, word: int) -> int:
        """Bring a word's first slot into the processor's cache. The value means nothing."""
        slot = self._home(word)
        return self.kind[slot] ^ (self.word[slot] & 1)

    def _home(self, word: int) -> int:
        return scrambled((word ^ (word >> 31)) & 0x3FFFFFFF) & self.mask

    def _slot(self, word: int) -> int:
        slot = self._home(word)
        while self.kind[slot] != 0 and self.word[slot] != word:
            slot = (slot + 1) & self.mask
        return slot

    def add(self, word: int, kind: int) -> None:
        slot = self._slot(word)
        self.count += one_if(self.kind[slot] == 0)
        self.word[slot] = word
        self.kind[slot] = kind

    def kind_of(self, word: int) -> int:
        """The word's kind, or 0 if it is not in the set."""
        return self.kind[self._slot(word)]


class Tally(Storage):
    """The rows, columns and nonzeros that a gauge has counted in one model so far.

    `needs_attention` turns true when a limit is passed or a set is crowded. The gauge must then
    stop and call `attend`.
    """

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.most_rows = limits.max_rows
        self.most_columns = limits.max_columns
        self.most_nonzeros = limits.max_nonzeros
        self.rows = self.columns = self.nonzeros = 0
        self.variables = WordSet(32)
        self.waiting = self.words(MOST_WAITING)
        self.waiting_count = self.touched = 0
        self.row_names = WordSet(8)
        self.needs_attention = False

    def reach_rows(self, count: int) -> None:
        self.rows = max(self.rows, count)
        self.needs_attention |= count > self.most_rows

    def reach_columns(self, count: int) -> None:
        self.columns = max(self.columns, count)
        self.needs_attention |= count > self.most_columns

    def reach_nonzeros(self, count: int) -> None:
        self.nonzeros = max(self.nonzeros, count)
        self.needs_attention |= count > self.most_nonzeros

    def add_variable(self, word: int) -> None:
        """Count a variable by its name's hash, unless it has been seen before.

        Words wait and enter the set together, unless they could pass the limit or crowd it.
        """
        self.waiting[self.waiting_count] = word
        self.waiting_count += 1
        room = min(self.most_columns - self.variables.count, self.variables.room())
        if self.waiting_count < min(room, MOST_WAITING):
            return
        for index in range(self.waiting_count):  # this makes their cache misses overlap
            self.touched ^= self.variables.touch(self.waiting[index])
        for index in range(self.waiting_count):
            self.variables.add(self.waiting[index], 1)
        self.waiting_count = 0
        self.reach_columns(self.variables.count)
        self.needs_attention |= self.variables.is_crowded()

    def add_row(self, word: int) -> None:
        self.row_names.add(word, 1)
        self.reach_rows(self.rows + 1)
        self.needs_attention |= self.row_names.is_crowded()

    def attend(self, line: int) -> None:
        """Raise if a limit has been passed, and make room for more words."""
        self.limits.check_shape(f"line {line}", self.rows, self.columns, self.nonzeros)
        self.variables = self.variables.grown()
        self.row_names = self.row_names.grown()
        self.needs_attention = False
