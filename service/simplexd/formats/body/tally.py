"""Row, column and nonzero counts for checking a body's size, with hash sets of the names seen."""

from __future__ import annotations

import cython

from simplexd.model.limits import Limits
from simplexd.native.arithmetic import one_if, scrambled
from simplexd.native.memory import Storage

MOST_WAITING = 32  # variables that are looked up together, so that their cache misses overlap


def extended(word: int, byte: int) -> int:
    """Return the hash of a word after appending `byte`, where `word` is the hash before that.

    The hash packs two 31-bit polynomial hashes into one 62-bit integer. The empty word's hash is 0.
    """
    high = ((word >> 31) * 1000003 + byte) & 0x7FFFFFFF
    return (high << 31) | (((word & 0x7FFFFFFF) * 40692 + byte + (high >> 7)) & 0x7FFFFFFF)


def hash_of(text: bytes) -> int:
    """Return the hash of a whole word, equal to the hash that scanning it byte by byte gives."""
    word = 0
    for byte in text:
        word = extended(word, byte)
    return word


def word_set(kinds: dict[bytes, int]) -> WordSet:
    """Build a small hash table that maps each keyword to its nonzero integer code."""
    words = WordSet(256)
    for text, kind in kinds.items():
        words.add(hash_of(text), kind)
    return words


class WordSet(Storage):
    """A hash table that maps the hash of a word to a small nonzero integer, such as a keyword code.

    The table does not grow by itself. When it is too full, its owner must replace it with the
    larger copy that the method `grown` returns.
    """

    def __init__(self, slots: int) -> None:
        self.count = 0
        self.mask = slots - 1
        self.word = self.words(slots)
        self.kind = self.integers(slots)

    def room(self) -> int:
        """Return how many more words fit before the table is about three quarters full."""
        return self.mask // 4 * 3 - 1 - self.count

    def is_crowded(self) -> bool:
        return self.room() <= 0

    def grown(self) -> WordSet:
        """Return a copy with twice the capacity if this hash table is too full, or else self."""
        if not self.is_crowded():
            return self
        larger = WordSet(2 * (self.mask + 1))
        with cython.nogil:
            for slot in range(self.mask + 1):
                if self.kind[slot] != 0:
                    larger.add(self.word[slot], self.kind[slot])
        return larger

    def touch(self, word: int) -> int:
        """Load into the CPU cache the table entry at which a search for the hash `word` starts.

        This only speeds up a later search. The return value has no meaning.
        """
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
        """Return the integer stored for a word's hash, or 0 if the word is not in the table."""
        return self.kind[self._slot(word)]


class Tally(Storage):
    """The numbers of rows, columns and nonzeros counted so far while scanning a model's text.

    The flag `needs_attention` becomes true when a size limit is exceeded or a hash table of names
    is too full. The code that scans the text must then pause and call the method `attend`, which
    raises the error or enlarges the table.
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
        """Count a variable as a column unless it has been seen before. `word` is its name's hash.

        For speed, the variables are queued and counted in batches, so the column count may be
        slightly too low. This never delays noticing that the column limit has been exceeded.
        """
        # The queue is emptied into the table of seen names when it is full, and as soon as the
        # queued names could reach the column limit or use up the table's free space.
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
        """Raise if a size limit has been exceeded, and enlarge any overfull table of names."""
        self.limits.check_shape(f"line {line}", self.rows, self.columns, self.nonzeros)
        self.variables = self.variables.grown()
        self.row_names = self.row_names.grown()
        self.needs_attention = False
