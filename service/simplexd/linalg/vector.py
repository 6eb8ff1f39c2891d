"""Sparse vectors."""

from __future__ import annotations

from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Doubles, Storage

# The weight of the latest result in `density`, which so follows the last ten or so.
DENSITY_MEMORY = 0.1


class SparseVector(Storage):
    """A sparse vector, stored as `count` pairs of index and value in no particular order.

    `density` is a running average of the share of nonzeros that this vector has held. A vector
    is reused for one kind of result, so the average predicts the next one.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.count = 0
        self.density = 0.0
        # Gathering writes a pair before it knows whether to keep it, hence the spare one.
        self.index = self.unset_integers(size + 1)
        self.value = self.unset_doubles(size + 1)

    def append(self, index: int, value: float) -> None:
        self.index[self.count] = index
        self.value[self.count] = value
        self.count += 1

    def find(self, index: int) -> float:
        """The value at `index`, found by linear search; zero if there is no entry."""
        for entry in range(self.count):
            if self.index[entry] == index:
                return self.value[entry]
        return 0.0

    def squared_norm(self) -> float:
        total = 0.0
        for entry in range(self.count):
            total += self.value[entry] * self.value[entry]
        return total

    def largest_magnitude(self) -> float:
        largest = 0.0
        for entry in range(self.count):
            largest = max(abs(self.value[entry]), largest)
        return largest

    def largest_index(self) -> int:
        """The index of an entry of largest magnitude, or -1 if there is none."""
        best = 0
        for entry in range(1, self.count):
            if abs(self.value[entry]) > abs(self.value[best]):
                best = entry
        return self.index[best] if self.count > 0 else -1

    def scale(self, factor: float) -> None:
        for entry in range(self.count):
            self.value[entry] *= factor

    def add_to(self, dense: Doubles, multiplier: float) -> None:
        """Add `multiplier` times this vector to `dense`."""
        for entry in range(self.count):
            dense[self.index[entry]] += multiplier * self.value[entry]

    def scatter(self, dense: Doubles) -> None:
        """Write the nonzeros into `dense`."""
        for entry in range(self.count):
            dense[self.index[entry]] = self.value[entry]

    def gather(self, dense: Doubles) -> None:
        """Replace this vector with the nonzeros of `dense`, and zero `dense`."""
        count = 0
        for index in range(self.size):
            self.index[count] = index
            self.value[count] = dense[index]
            count += one_if(dense[index] != 0.0)
            dense[index] = 0.0
        self.count = count
        self.density = count / (self.size + 1.0)

    def unscatter(self, dense: Doubles) -> None:
        """Reset `dense` to all zeros, after the method `scatter` has copied this vector into it.

        `dense` must have no nonzeros other than those that were copied.
        """
        if self.count > self.size // 4:
            for index in range(self.size):
                dense[index] = 0.0
        else:
            for entry in range(self.count):
                dense[self.index[entry]] = 0.0

    def record_density(self) -> None:
        """Update `self.density`, a running average of the fraction of entries that are nonzero."""
        self.density += DENSITY_MEMORY * (self.count / (self.size + 1.0) - self.density)
