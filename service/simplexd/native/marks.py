"""A set of small integers that is cheap to add to, list and clear."""

from __future__ import annotations

from simplexd.native.comparing import next_difference
from simplexd.native.memory import Doubles, Integers, Storage


class Marks(Storage):
    """A set of integers below `size`, with constant-time insertion and membership test.

    The members are the first `count` entries of `member`, each listed once.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.count = 0
        self.member = self.unset_integers(size + 1)  # `add` writes before it knows whether to keep
        self.is_marked = self.integers(size)

    def add(self, number: int) -> None:
        self.member[self.count] = number
        self.count += 1 - self.is_marked[number]
        self.is_marked[number] = 1

    def add_each(self, numbers: Integers, begin: int, end: int) -> None:
        member = self.member
        is_marked = self.is_marked
        count = self.count
        if count == self.size:
            return
        for place in range(begin, end):
            number = numbers[place]
            member[count] = number
            count += 1 - is_marked[number]
            is_marked[number] = 1
        self.count = count

    def add_differences(
        self, first: Doubles, second: Doubles, shift: int, size: int, base: int
    ) -> None:
        """Compare two arrays, and add to this set the indices at which they differ.

        For each k in range(size), first[k] is compared with second[shift + k]. If they differ, base
        + k is added.
        """
        index = next_difference(first, second, shift, 0, size)
        while index < size:
            self.add(base + index)
            index = next_difference(first, second, shift, index + 1, size)

    def clear(self) -> None:
        for place in range(self.count):
            self.is_marked[self.member[place]] = 0
        self.count = 0
