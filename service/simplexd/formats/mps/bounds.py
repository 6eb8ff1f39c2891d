"""The RHS, RANGES and BOUNDS sections of an MPS file."""

from __future__ import annotations

from decimal import Context, Decimal
from math import inf

import cython

from simplexd.formats.mps.line import MpsLine, code_of
from simplexd.formats.naming import unused_bound_warning
from simplexd.formats.text.names import NameTable
from simplexd.formats.text.positions import Positions
from simplexd.formats.text.reading import Integrality, unsupported
from simplexd.model.errors import quote
from simplexd.native.memory import Storage

# A range written with more characters than any double needs is added in decimal, with no rounding.
LONGEST_PLAIN_NUMBER = 26
EXACT = Context(prec=800, traps=[])  # enough digits for the sum of any two doubles in decimal

# What a type of bound does.
SETS_LOWER = 1
SETS_UPPER = 2
HAS_VALUE = 4
IS_INTEGER = 8
IS_BINARY = 16
BOUND_TYPES = {
    code_of(b"UP"): HAS_VALUE | SETS_UPPER,
    code_of(b"LO"): HAS_VALUE | SETS_LOWER,
    code_of(b"FX"): HAS_VALUE | SETS_LOWER | SETS_UPPER,
    code_of(b"UI"): HAS_VALUE | SETS_UPPER | IS_INTEGER,
    code_of(b"LI"): HAS_VALUE | SETS_LOWER | IS_INTEGER,
    code_of(b"PL"): SETS_UPPER,
    code_of(b"MI"): SETS_LOWER,
    code_of(b"FR"): SETS_LOWER | SETS_UPPER,
    code_of(b"BV"): SETS_LOWER | SETS_UPPER | IS_INTEGER | IS_BINARY,
}


class NamedSets(Storage):
    """Base class for the readers of an MPS file's RHS, RANGES and BOUNDS sections.

    Such a section may hold several alternative sets of values, each with its own name. Only the
    first set is used.
    """

    @cython.annotation_typing(True)
    def __init__(self, section: str, line: MpsLine, warnings: list[str]) -> None:
        self.section = section
        self.line = line
        self.warnings = warnings
        self.sets = NameTable(line.buffer)
        self.last_counted = True  # a line that names no set goes on with the one before

    def counts(self, field: int) -> bool:
        """Whether the current line belongs to the first set of values in its section.

        An RHS, RANGES or BOUNDS section may hold several alternative sets of values, and only the
        first set is used. Each line names its set in the field with index `field`. A warning is
        added when a second set first appears.
        """
        known = self.sets.count
        number = self.sets.number(self.line.start[field], self.line.end[field])
        if number == known == 1:
            self.warnings.append(
                f"Only the first {self.section} set, {quote(self.sets.name(0))}, was read; "
                f"others, such as {quote(self.sets.name(1))}, were ignored."
            )
        self.last_counted = number == 0
        return self.last_counted


class RowValues(NamedSets):
    """Reads the RHS or the RANGES section of an MPS file, each of which gives one number per row.

    The results are stored in four attributes, which are arrays indexed by row. `value` holds the
    row's number. `given_on` holds the line of the file that gives that number, or 0 if no line
    does. `start` and `end` hold the number's byte offsets in the file.
    """

    @cython.annotation_typing(True)
    def __init__(self, section: str, line: MpsLine, warnings: list[str], rows: NameTable) -> None:
        super().__init__(section, line, warnings)
        self.rows = rows
        self.value = self.doubles(rows.count)
        self.given_on = self.integers(rows.count)
        self.start = self.unset_integers(rows.count)
        self.end = self.unset_integers(rows.count)
        self.long_numbers: dict[int, str] = {}

    def read(self) -> None:
        """Read the current line of the RHS or RANGES section, and store its rows' values."""
        line = self.line
        line.drop_comment(self.rows)
        if not 2 <= line.count <= 5:
            raise line.fault(f"a {self.section} line holds a set, then pairs of row and value")
        if not (self.counts(0) if line.count % 2 else self.last_counted):
            return
        for field in range(line.count % 2, line.count, 2):
            row = line.declared(field, self.rows, "row")
            if self.given_on[row]:
                raise line.fault(
                    f"row {quote(line.text(field))} already has a {self.section} entry, "
                    f"on line {self.given_on[row]}"
                )
            self.given_on[row] = line.number
            self.value[row] = line.value(field + 1)
            self.start[row] = line.start[field + 1]
            self.end[row] = line.end[field + 1]
            if self.end[row] - self.start[row] > LONGEST_PLAIN_NUMBER:
                self.long_numbers[row] = line.text(field + 1)

    def far_side(self, row: int, near_side: float, sign: float) -> float:
        """Return the bound that a row's RANGES value adds: `near_side + sign * abs(range)`.

        `near_side` is the row's right-hand side. `sign` is 1 to get the row's upper bound, and -1
        to get its lower bound.
        """
        width = abs(self.value[row])
        if width == inf:
            return sign * inf
        if row in self.long_numbers and abs(near_side) < inf:
            exact = EXACT.create_decimal(self.long_numbers[row]).copy_sign(Decimal(sign))
            if exact.is_finite():
                return float(EXACT.add(Decimal(repr(near_side)), exact))
        return near_side + sign * width


class BoundTable(NamedSets):
    """Reads the BOUNDS section of an MPS file into the columns' lower and upper bounds.

    By default, it is an error to name a column that is not in the file's COLUMNS section. Set the
    attribute `may_add` to True to have such a column added to the model instead.
    """

    @cython.annotation_typing(True)
    def __init__(
        self, line: MpsLine, warnings: list[str], columns: NameTable, integrality: Integrality
    ) -> None:
        super().__init__("BOUNDS", line, warnings)
        self.columns = columns
        self.integrality = integrality
        self.positions: Positions | None = None
        self.may_add = self.has_met_stranger = False
        self.declared = self.room = columns.count
        # For column j, place 2 j is about its lower bound and 2 j + 1 about its upper.
        self.value = self.doubles(2 * columns.count)
        self.given_on = self.integers(2 * columns.count)
        self.given_by = self.integers(2 * columns.count)

    def read(self) -> None:
        """Read the current line of the BOUNDS section, and set its column's bounds."""
        line = self.line
        effect = BOUND_TYPES.get(line.code(0), 0)
        if effect == 0:
            if line.text(0).upper() in ("SC", "SI"):
                raise unsupported("a semi-continuous variable", line.number)
            raise line.fault(f"{quote(line.text(0))} is not a bound type, such as UP, LO or FR")
        line.drop_comment(self.columns)
        if not (3 if effect & HAS_VALUE else 2) <= line.count <= 4:
            raise line.fault("a BOUNDS line holds a type, a set, a column and a value")
        field = 2 if self._names_set(effect) else 1
        if not (self.counts(1) if field == 2 else self.last_counted):
            return
        column = self._column(field)
        if effect & IS_INTEGER:
            self.integrality.note(line.text(field), line.number)
        lower, upper = -inf, inf
        if effect & HAS_VALUE:
            lower = upper = line.value(field + 1)
            if self.positions is not None:
                relation = {SETS_LOWER: ">", SETS_UPPER: "<"}.get(effect & ~HAS_VALUE, "=")
                start, end = line.start[field + 1], line.end[field + 1]
                self.positions.note("variables", column, relation, lower, start, end)
        elif effect & IS_BINARY:
            lower, upper = 0.0, 1.0
        if effect & SETS_LOWER:
            self._set(2 * column, lower, effect)
        if effect & SETS_UPPER:
            self._set(2 * column + 1, upper, effect)

    def _column(self, field: int) -> int:
        """Return the index of the column whose name is in the given field of the current line.

        A column that the COLUMNS section did not declare is added if this table was created with
        `may_add` set, and otherwise raises an error.
        """
        if not self.may_add:
            self.has_met_stranger = self.line.find(field, self.columns) < 0
            return self.line.declared(field, self.columns, "column")
        column = self.columns.number(self.line.start[field], self.line.end[field])
        if column == self.room:
            self.room = 2 * self.room + 1
            self.value = self.resize_doubles(self.value, 2 * self.room)
            self.given_on = self.resize_integers(self.given_on, 2 * self.room)
            self.given_by = self.resize_integers(self.given_by, 2 * self.room)
            for place in range(2 * column, 2 * self.room):
                self.value[place] = 0.0
                self.given_on[place] = self.given_by[place] = 0
        return column

    def _names_set(self, effect: int) -> bool:
        """Whether the current BOUNDS line has the optional field that names its set of bounds.

        MPS lets a file group its bounds into named sets. The number of fields does not always show
        whether that name is present. For example, `FR BND x` is a bound type, a set name and a
        column, but `FR x 0` is a bound type, a column and an unused value.

        `effect` describes the line's bound type in bit flags. One flag says whether that type needs
        a value.
        """
        if self.line.count != 3 or effect & HAS_VALUE:
            return self.line.count == 4
        return self.line.find(2, self.columns) >= 0 or self.line.find(1, self.columns) < 0

    def _set(self, place: int, value: float, effect: int) -> None:
        """Store `value` as a column's lower or upper bound.

        `place` is 2j for the lower bound of column j, and 2j + 1 for its upper bound. `effect` is
        an integer that identifies the current line's bound type, such as UP or FX.

        Raises if this bound was last set by a line with the same bound type. An example is a column
        with two UP lines in succession.
        """
        if self.given_by[place] == effect:
            raise self.line.fault(
                f"column {quote(self.columns.name(place // 2))} already has a "
                f"{self.line.text(0)} bound, on line {self.given_on[place]}"
            )
        self.value[place] = value
        self.given_by[place] = effect
        self.given_on[place] = self.line.number

    def bounds(self, marked: set[int]) -> tuple[list[float], list[float]]:
        """Return the lower and upper bounds of all columns, with the MPS defaults applied.

        A column with a negative upper bound and no lower bound gets a lower bound of minus
        infinity. A column that is `marked` as integer and has no bounds lies between 0 and 1. Both
        cases add a warning.
        """
        lower, upper, freed, binary = [], [], [], []
        if self.columns.count > self.declared:
            self.warnings.append(unused_bound_warning(self.columns.names()[self.declared :]))
        for column in range(self.columns.count):
            high = self.value[2 * column + 1] if self.given_on[2 * column + 1] else inf
            if (
                marked
                and not (self.given_on[2 * column] or self.given_on[2 * column + 1])
                and column in marked
            ):
                high = 1.0
                binary.append(column)
            upper.append(high)
            if high < 0.0 and not self.given_on[2 * column]:
                self.value[2 * column] = -inf
                freed.append(column)
            lower.append(self.value[2 * column])
        if binary:
            self.warnings.append(
                "Integer variables with no bounds, such as "
                f"{quote(self.columns.name(binary[0]))}, lie between 0 and 1."
            )
        if freed:
            self.warnings.append(
                "Variables with a negative upper bound and no lower, such as "
                f"{quote(self.columns.name(freed[0]))}, were given a lower bound of minus infinity."
            )
        return lower, upper
