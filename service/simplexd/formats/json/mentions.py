"""Compact storage for every occurrence of a variable's name in a JSON problem.

The occurrences, called mentions, are kept as bytes and numbers rather than as Python objects. This
is used for problems that give their coefficients by variable name, not as matrices.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable

import cython

from simplexd.formats.assembly import Assembly
from simplexd.formats.text.buffer import TextBuffer
from simplexd.formats.text.names import FETCHED_AT_ONCE, NameTable
from simplexd.linalg.triplets import Triplets
from simplexd.model.errors import TooLargeError
from simplexd.native.memory import Storage


class Mentions(Storage):
    """Records each occurrence of a variable's name in a problem, and later numbers the variables.

    Each occurrence, called a mention, is stored as a (row, column, coefficient) entry. A negative
    row stands for a place outside the constraints, such as the objective. The column indices are
    valid only after the method `number_variables` has been called.
    """

    def __init__(self) -> None:
        self.entries = Triplets()
        self.names: list[bytes] = []
        self.length = 0

    def count(self) -> int:
        return self.entries.count

    def add(self, row: int, names: Collection[str], values: Iterable[float]) -> None:
        """Record that the variables `names` occur in `row`, with `values` as their coefficients.

        `values` may be empty, and the coefficients are then recorded as zero.
        """
        # Until `number_variables` is called, the names are kept end to end as bytes, and an entry's
        # column holds the offset at which its name ends in those bytes.
        joined = "".join(names).encode()
        if self.length + len(joined) >= 2**31 - 1024:
            raise TooLargeError("The names in a model can take at most 2 GiB.")
        self.names.append(joined)
        self.entries.reserve(len(names))
        first = self.entries.count
        is_ascii = joined.isascii()
        for name in names:
            self.length += len(name) if is_ascii else len(name.encode())
            self.entries.append(row, self.length, 0.0)
        for value in values:
            self.entries.value[first] = value
            first += 1

    def number_variables(self) -> list[str]:
        """Give each distinct variable a column index, in order of first occurrence.

        Returns the variables' names in column order.
        """
        # A NameTable is faster than a dict here. On a large model, a dict causes four processor
        # cache misses for each name, and a NameTable causes one.
        table = NameTable(TextBuffer(b"".join(self.names)))
        self.names = []
        count = self.entries.count
        ends = self.entries.column
        starts = table.integers(count + 1)
        for entry in range(count):
            starts[entry + 1] = ends[entry]
        for entry in range(count):
            if entry % FETCHED_AT_ONCE == 0:
                table.fetch(starts, ends, entry, min(entry + FETCHED_AT_ONCE, count))
            ends[entry] = table.number(starts[entry], ends[entry])
        return table.names()

    def columns(self, first: int, count: int) -> list[int]:
        """Return the column index of the variable at each of `count` consecutive occurrences.

        This object keeps a list of every occurrence of a variable's name in the problem. The
        occurrences used are those from index `first` of that list onwards.
        """
        return [self.entries.column[entry] for entry in range(first, first + count)]

    def variables_before(self, end: int) -> int:
        """Count the distinct variables among the first `end` recorded occurrences of names."""
        count = 0
        for entry in range(end):
            count = max(count, self.entries.column[entry] + 1)
        return count

    def first_row_of(self, column: int) -> int:
        """Return the row in which the variable with index `column` first occurs.

        The result is negative if that occurrence is outside the constraints, as in the objective.
        """
        entry = 0
        while self.entries.column[entry] != column:
            entry += 1
        return self.entries.row[entry]

    @cython.annotation_typing(True)
    def move_terms_to(self, assembly: Assembly) -> None:
        """Add the constraint coefficients stored in this object to `assembly`, the matrix builder.

        This object's list of the places where each variable occurs is then emptied.
        """
        entries = self.entries
        assembly.entries.reserve(entries.count)
        for entry in range(entries.count):
            if entries.row[entry] >= 0:
                assembly.add(entries.row[entry], entries.column[entry], entries.value[entry])
        self.entries = Triplets()
