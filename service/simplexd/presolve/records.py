"""The postsolve stack, on which each reduction records what is needed to undo it."""

from __future__ import annotations

from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Doubles, Storage
from simplexd.presolve.packed_matrix import PackedMatrix


class Records(Storage):
    """A stack of doubles, last in and first out. Indices and states are stored as doubles too."""

    def __init__(self) -> None:
        self.count = 0
        self.capacity = 0
        self.numbers = self.unset_doubles(0)

    def reserve(self, more: int) -> None:
        if self.count + more > self.capacity:
            self.capacity = 2 * (self.count + more)
            self.numbers = self.resize_doubles(self.numbers, self.capacity)

    def push(self, number: float) -> None:
        self.numbers[self.count] = number
        self.count += 1

    def pop(self) -> float:
        self.count -= 1
        return self.numbers[self.count]

    def pop_index(self) -> int:
        return int(self.pop())

    def push_vector(self, vectors: PackedMatrix, major: int, left_out: int) -> None:
        """Push a row or column, without its entry at index `left_out`.

        Each entry goes on as its value and its index, and their count goes on last.
        """
        count = self.count
        first = vectors.start[major]
        for entry in range(first, first + vectors.length[major]):
            self.numbers[count] = vectors.value[entry]
            self.numbers[count + 1] = vectors.index[entry]
            count += 2 * one_if(vectors.index[entry] != left_out)
        self.numbers[count] = (count - self.count) // 2
        self.count = count + 1

    def pop_dot(self, dense: Doubles) -> float:
        """Pop a line, and return its dot product with `dense`."""
        total = 0.0
        for _ in range(self.pop_index()):
            index = self.pop_index()
            total += self.pop() * dense[index]
        return total

    def pop_vector(self, major: SparseVector) -> None:
        """Pop a line into the sparse vector `major`."""
        major.count = 0
        for _ in range(self.pop_index()):
            index = self.pop_index()
            major.append(index, self.pop())
