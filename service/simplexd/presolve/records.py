"""The postsolve stack, on which each reduction records what is needed to undo it."""

from __future__ import annotations

import cython

from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Doubles, Storage
from simplexd.presolve.packed_matrix import PackedMatrix

MOST_NUMBERS = 32  # that one reduction may push, beside a row and a column


class PostsolveStack(Storage):
    """The stack of what postsolve needs: each reduction's record, and saved rows and columns."""

    def __init__(self, longest_vectors: int) -> None:
        """Create an empty stack for the records that postsolve needs to undo reductions.

        `longest_vectors` is the most matrix entries that any one reduction will save on the stack.
        """
        self.longest_vectors = longest_vectors + 2
        self.numbers = self.unset_doubles(0)
        self.count = self.capacity = 0
        self.cursor = 0  # the place of the next field of the current record
        self.is_reading = False
        self.cost_share = 1.0  # by which an undo multiplies a recorded cost; 0 for a Farkas vector
        # A saved vector starts with its length, in `entry_index`.
        self.entry_index = self.unset_integers(0)
        self.entry_value = self.unset_doubles(0)
        self.entries = self.entry_capacity = 0

    def has_room(self) -> bool:
        """Whether one more reduction of any kind can be recorded."""
        has_room_for_vectors = self.entries + self.longest_vectors <= self.entry_capacity
        return has_room_for_vectors and self.count + MOST_NUMBERS <= self.capacity

    def make_room(self) -> None:
        if self.count + MOST_NUMBERS > self.capacity:
            self.capacity = 2 * (self.count + MOST_NUMBERS) + self.longest_vectors
            self.numbers = self.resize_doubles(self.numbers, self.capacity)
        if self.entries + self.longest_vectors > self.entry_capacity:
            self.entry_capacity = 2 * (self.entries + self.longest_vectors)
            self.entry_index = self.resize_integers(self.entry_index, self.entry_capacity)
            self.entry_value = self.resize_doubles(self.entry_value, self.entry_capacity)

    def push(self, number: int) -> None:
        self.numbers[self.count] = number
        self.count += 1

    def pop(self) -> int:
        self.count -= 1
        return int(self.numbers[self.count])

    def number(self, field: float) -> float:
        """Write or read the next field of the current postsolve record, and return its value.

        While a record is being pushed, `field` is written to the stack. While one is being popped
        (`self.is_reading`), `field` is ignored and the stored value is returned.
        """
        if not self.is_reading:
            self.numbers[self.cursor] = field
        self.cursor += 1
        return self.numbers[self.cursor - 1]

    def integer(self, field: int) -> int:
        """Write or read the next field of the current postsolve record, as an integer.

        This serves for an index, a basis state or a flag. While a record is being pushed, `field`
        is written and returned. While one is being popped, the stored value is returned instead.
        """
        return int(self.number(field))

    def save_vector(self, vectors: PackedMatrix, major: int, left_out: int) -> int:
        """Save a copy of row or column `major` of the matrix `vectors`, for use in postsolve.

        The entry with index `left_out` is omitted; pass -1 to keep them all. Return a handle: an
        integer by which the copy can be retrieved.
        """
        handle = self.entries
        place = handle + 1
        for entry in range(vectors.start[major], vectors.end(major)):
            self.entry_index[place] = vectors.index[entry]
            self.entry_value[place] = vectors.value[entry]
            place += one_if(vectors.index[entry] != left_out)
        self.entry_index[handle] = place - handle - 1
        self.entries = place
        return handle

    def dot(self, handle: int, dense: Doubles) -> float:
        """Return the dot product of `dense` with a matrix row or column saved for postsolve.

        `handle` is the number that `save_vector` returned when the row or column was saved.
        """
        total = 0.0
        for entry in range(handle + self.entry_index[handle], handle, -1):
            total += self.entry_value[entry] * dense[self.entry_index[entry]]
        return total

    def load_vector(self, handle: int, vector: SparseVector) -> None:
        """Copy a matrix row or column that was saved for postsolve into `vector`.

        `handle` is the number that `save_vector` returned when it was saved.
        """
        vector.count = 0
        for entry in range(handle + self.entry_index[handle], handle, -1):
            vector.append(self.entry_index[entry], self.entry_value[entry])


class Record:
    """Base of the postsolve records, which hold what is needed to undo one reduction.

    A subclass lists its fields once, in its method `transfer`. That method writes the fields to the
    postsolve stack when the record is pushed, and reads them back when it is popped.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        self.stack = stack

    def transfer(self) -> None:
        """Write each field to the postsolve stack during `push`, or read it back during `pop`.

        A subclass needs only one statement per field for both directions, such as
        `self.row = self.stack.integer(self.row)`.
        """

    def push(self) -> None:
        """Save this object's fields as a new record on top of the postsolve stack."""
        first = self.stack.cursor = self.stack.count
        self.stack.is_reading = False
        self.transfer()
        self.stack.count = self.stack.cursor
        self.stack.push(self.stack.cursor - first)

    def pop(self) -> None:
        """Pop the top record of the postsolve stack, and load its values into this object's fields.

        The top record must have been pushed by an object of the same class.
        """
        size = self.stack.pop()
        self.stack.cursor = self.stack.count = self.stack.count - size
        self.stack.is_reading = True
        self.transfer()
