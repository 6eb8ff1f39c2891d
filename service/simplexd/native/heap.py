"""A binary min-heap, used to visit the breakpoints of a ratio test in increasing order."""

from __future__ import annotations

from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage


class Heap(Storage):
    """A binary min-heap of integer items with floating-point keys.

    Add the items with `append`, and then call `arrange` to put them in heap order. After that,
    item[0] is the item with the smallest key, and key[0] is that key. `pop` removes that item.
    """

    def __init__(self, size: int) -> None:
        self.count = 0
        self.item = self.unset_integers(size + 1)
        self.key = self.unset_doubles(size + 1)

    def append(self, item: int, key: float) -> None:
        self.item[self.count] = item
        self.key[self.count] = key
        self.count += 1

    def arrange(self, largest_key: float) -> None:
        """Drop the items whose key exceeds `largest_key`, and heapify the rest."""
        count = 0
        for place in range(self.count):
            self.item[count] = self.item[place]
            self.key[count] = self.key[place]
            count += one_if(self.key[place] <= largest_key)
        self.count = count
        for place in range(count // 2 - 1, -1, -1):
            self._sink(place, self.item[place], self.key[place])

    def pop(self) -> None:
        self.count -= 1
        self._sink(0, self.item[self.count], self.key[self.count])

    def _sink(self, place: int, item: int, key: float) -> None:
        """Sift an item down from `place` to where it belongs."""
        child = 2 * place + 1
        while child < self.count:
            if child + 1 < self.count:
                child += one_if(self.key[child + 1] < self.key[child])
            if self.key[child] >= key:
                break
            self.item[place] = self.item[child]
            self.key[place] = self.key[child]
            place = child
            child = 2 * place + 1
        self.item[place] = item
        self.key[place] = key
