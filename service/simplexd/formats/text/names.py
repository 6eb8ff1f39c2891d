"""A hash table that numbers the names in a text without making a Python string of each one."""

from __future__ import annotations

import cython

from simplexd.formats.text.buffer import TextBuffer
from simplexd.native.arithmetic import scrambled
from simplexd.native.memory import Integers, Storage

SEVEN_BYTES = 2**56 - 1  # the mask of a key's bytes; four bits of length go below them
FETCHED_AT_ONCE = 32  # about as many cache misses as a processor keeps in flight


class NameTable(Storage):
    """A hash table that numbers the distinct names in a text buffer from 0, in the order added.

    Each table entry holds a key and the name's number. The key of a name of up to 7 bytes contains
    the name itself, so a search compares only keys. The key of a longer name is a hash, so a match
    is confirmed by comparing the name's bytes in the buffer.
    """

    @cython.annotation_typing(True)
    def __init__(self, buffer: TextBuffer) -> None:
        self.buffer = buffer
        self.count = 0
        self.mask = 63
        self.slots = self.words(2 * (self.mask + 1))
        self.start = self.unset_integers(self.mask)
        self.end = self.unset_integers(self.mask)
        self.homes = self.unset_integers(FETCHED_AT_ONCE)
        self.key = self.slot = 0

    def find(self, start: int, end: int) -> int:
        """The number of the name at bytes `start` to `end`, or -1 if it has not been added."""
        self.key = key = self._key_of(start, end)
        slot = self._home(key)
        while self.slots[2 * slot] != 0:
            number = self.slots[2 * slot + 1]
            if self.slots[2 * slot] == key and (end - start < 8 or self._is(number, start, end)):
                return number
            slot = (slot + 1) & self.mask
        self.slot = slot
        return -1

    def number(self, start: int, end: int) -> int:
        """Return the number of the name at bytes `start` to `end`, adding the name if it is new."""
        found = self.find(start, end)
        if found >= 0:
            return found
        self.slots[2 * self.slot] = self.key
        self.slots[2 * self.slot + 1] = self.count
        self.start[self.count] = start
        self.end[self.count] = end
        self.count += 1
        if 2 * self.count > self.mask:
            self._grow()
        return self.count - 1

    def fetch(self, starts: Integers, ends: Integers, first: int, last: int) -> None:
        """Load the hash-table entries of several names into the processor's cache, for speed.

        Name k is the bytes `starts[k]` to `ends[k]`, for `first` <= k < `last`, and there may be at
        most FETCHED_AT_ONCE names. Loading them together lets the waits for memory overlap.
        """
        for index in range(first, last):
            self.homes[index - first] = self._home(self._key_of(starts[index], ends[index]))
        for index in range(last - first):
            self.key ^= self.slots[2 * self.homes[index]]

    def name(self, number: int) -> str:
        return self.buffer.text(self.start[number], self.end[number])

    def names(self) -> list[str]:
        return [self.name(number) for number in range(self.count)]

    def _key_of(self, start: int, end: int) -> int:
        """Return the hash-table key of the name at bytes `start` to `end` of the text.

        The key's low four bits hold the name's length, capped at 8. The higher bits hold the name
        itself if it has at most 7 bytes, and otherwise a hash of the name.
        """
        data = self.buffer.data
        key = 0
        for place in range(start, end):
            key = (((key << 8) | data[place]) ^ (key >> 48) * 31) & SEVEN_BYTES
        return key << 4 | min(end - start, 8)

    def _home(self, key: int) -> int:
        return scrambled((key & 0x3FFFFFFF) ^ (scrambled(key >> 30) >> 1)) & self.mask

    def _is(self, number: int, start: int, end: int) -> bool:
        """Whether the stored name with index `number` equals bytes `start` to `end` of the text."""
        own = self.start[number]
        if self.end[number] - own != end - start:
            return False
        differences = 0
        for offset in range(end - start):
            differences |= self.buffer.data[own + offset] ^ self.buffer.data[start + offset]
        return differences == 0

    def _grow(self) -> None:
        old = self.slots
        old_size = self.mask + 1
        self.mask = 4 * old_size - 1
        self.slots = self.words(2 * (self.mask + 1))
        self.start = self.resize_integers(self.start, self.mask)
        self.end = self.resize_integers(self.end, self.mask)
        for place in range(old_size):
            if old[2 * place] != 0:
                slot = self._home(old[2 * place])
                while self.slots[2 * slot] != 0:
                    slot = (slot + 1) & self.mask
                self.slots[2 * slot] = old[2 * place]
                self.slots[2 * slot + 1] = old[2 * place + 1]
