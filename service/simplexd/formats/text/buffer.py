"""A model file as UTF-8 bytes, from which names and numbers are taken without making objects."""

from __future__ import annotations

import cython

from simplexd.formats.text.reading import unusual_number
from simplexd.model.errors import TooLargeError
from simplexd.native.arithmetic import one_if, scrambled
from simplexd.native.memory import Integers, Storage

# A whole number below 2^53 and a power of ten up to 1e22 are both exact, so their product or
# quotient is correctly rounded (Clinger 1990). Other numbers go to Python's own conversion.
EXACT_DIGITS = 15
EXACT_POWER = 22
SEVEN_BYTES = 2**56 - 1
FETCHED_AT_ONCE = 32
PADDING = b"\n" * 8  # lets a scanner look ahead without asking where the text ends


class TextBuffer(Storage):
    def __init__(self, text: str) -> None:
        self.encoded = text.encode() + PADDING
        if len(self.encoded) >= 2**31:
            raise TooLargeError("A model file can hold at most 2 GiB.")
        self.length = len(self.encoded) - len(PADDING)
        self.data = self.borrow_bytes(self.encoded)
        self.power = self.unset_doubles(EXACT_POWER + 1)
        self.power[0] = 1.0
        for exponent in range(EXACT_POWER):
            self.power[exponent + 1] = 10.0 * self.power[exponent]

    def text(self, start: int, end: int) -> str:
        return self.encoded[start:end].decode()

    def is_digit(self, place: int) -> bool:
        return 48 <= self.data[place] <= 57

    def number(self, start: int, end: int, line: int) -> float:
        data = self.data
        place = start + one_if(data[start] in (43, 45))  # a sign
        mantissa = 0.0
        digits = exponent = 0
        has_point = False
        while place < end and (self.is_digit(place) or (data[place] == 46 and not has_point)):
            if data[place] == 46:
                has_point = True
            else:
                mantissa = 10.0 * mantissa + (data[place] - 48)
                digits += 1
                exponent -= one_if(has_point)
            place += 1
        if place + 1 < end and data[place] | 32 == 101:  # an e
            first = place + 1 + one_if(data[place + 1] in (43, 45))
            written = 0
            last = first
            while last < end and last < first + 4 and self.is_digit(last):
                written = 10 * written + data[last] - 48
                last += 1
            exponent += -written if data[place + 1] == 45 else written
            place = last if last > first else place
        if place < end or digits == 0:
            return unusual_number(self.text(start, end), line)
        if digits > EXACT_DIGITS or not -EXACT_POWER <= exponent <= EXACT_POWER:
            return float(self.encoded[start:end])
        value = (
            mantissa * self.power[exponent] if exponent > 0 else mantissa / self.power[-exponent]
        )
        return -value if data[start] == 45 else value


class NameTable(Storage):
    """Numbers the names of a source from 0, in the order they are added.

    A slot holds a key and a number. A name of up to 7 bytes is its own key, so finding it touches
    nothing but the slot; a longer one has a hash for a key and is compared with the source.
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
        """The name's number, or -1."""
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
        """The name's number; a new name is given the next."""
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
        """Touch the slots of up to FETCHED_AT_ONCE names, so that their cache misses overlap."""
        for index in range(first, last):
            self.homes[index - first] = self._home(self._key_of(starts[index], ends[index]))
        for index in range(last - first):
            self.key ^= self.slots[2 * self.homes[index]]

    def name(self, number: int) -> str:
        return self.buffer.text(self.start[number], self.end[number])

    def names(self) -> list[str]:
        return [self.name(number) for number in range(self.count)]

    def _key_of(self, start: int, end: int) -> int:
        data = self.buffer.data
        key = 0
        for place in range(start, end):
            key = (((key << 8) | data[place]) ^ (key >> 48) * 31) & SEVEN_BYTES
        return key << 4 | min(end - start, 8)

    def _home(self, key: int) -> int:
        return scrambled((key & 0x3FFFFFFF) ^ (scrambled(key >> 30) >> 1)) & self.mask

    def _is(self, number: int, start: int, end: int) -> bool:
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


def number_names(mentions: list[str]) -> tuple[list[int], list[str]]:
    """The number of each mention, by order of first mention, and the different names.

    On a large model a dict would miss the processor's cache four times a name, and this once.
    """
    table = NameTable(TextBuffer("".join(mentions)))
    numbers: list[int] = []
    names: list[str] = []
    count = len(mentions)
    starts = table.integers(count + 1)
    ends = table.integers(count)
    for index in range(count):
        name = mentions[index]
        ends[index] = starts[index] + (len(name) if name.isascii() else len(name.encode()))
        starts[index + 1] = ends[index]
    for index in range(count):
        if index % FETCHED_AT_ONCE == 0:
            table.fetch(starts, ends, index, min(index + FETCHED_AT_ONCE, count))
        number = table.number(starts[index], ends[index])
        numbers.append(number)
        if number == len(names):
            names.append(mentions[index])
    return numbers, names
