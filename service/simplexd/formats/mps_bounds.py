"""The RHS, RANGES and BOUNDS sections of an MPS file."""

from __future__ import annotations

from decimal import Context, Decimal

import numpy as np

from simplexd.formats.text import Integrality, line_error, unsupported, unusual_number
from simplexd.model.errors import quote
from simplexd.model.problem import Floats

# A range written with more characters than any double needs is added in decimal, with no rounding.
LONGEST_PLAIN_NUMBER = 26
EXACT = Context(prec=800, traps=[])
_WITH_VALUE = frozenset(["UP", "LO", "FX", "UI", "LI"])
_WITHOUT_VALUE = frozenset(["FR", "MI", "PL", "BV"])


def read_number(token: str, line: int) -> float:
    try:
        value = float(token)
    except ValueError:
        return unusual_number(token, line)
    if value != value or "_" in token:  # Python reads "nan" and "1_000"
        return unusual_number(token, line)
    return value


class NamedSets:
    """A section may hold several named sets of values, of which only the first counts."""

    def __init__(self, section: str, warnings: list[str]) -> None:
        self.section = section
        self.warnings = warnings
        self.chosen = ""
        self.has_warned = False

    def counts(self, set_name: str) -> bool:
        """A line without a set name belongs to the set in use."""
        self.chosen = self.chosen or set_name
        if not set_name or set_name == self.chosen:
            return True
        if not self.has_warned:
            self.has_warned = True
            self.warnings.append(
                f"Only the first {self.section} set, {quote(self.chosen)}, was read; "
                f"others, such as {quote(set_name)}, were ignored."
            )
        return False


class RowValues(NamedSets):
    """The RHS or the RANGES section: a value for some of the rows."""

    def __init__(self, section: str, warnings: list[str]) -> None:
        super().__init__(section, warnings)
        self.values: dict[int, float] = {}
        self.lines: dict[int, int] = {}
        self.long_numbers: dict[int, str] = {}

    def read(self, fields: list[str], row_numbers: dict[str, int], line: int) -> None:
        count = len(fields)
        if count < 2 or count > 5:
            raise line_error(
                line, f"a {self.section} line holds a set, then one or two pairs of row and value"
            )
        if not self.counts(fields[0] if count % 2 else ""):
            return
        for place in range(count % 2, count, 2):
            name = fields[place]
            row = row_numbers.get(name)
            if row is None:
                raise line_error(line, f"row {quote(name)} is not declared in ROWS")
            if row in self.lines:
                raise line_error(
                    line,
                    f"row {quote(name)} already has a {self.section} entry, "
                    f"on line {self.lines[row]}",
                )
            self.lines[row] = line
            self.values[row] = read_number(fields[place + 1], line)
            if len(fields[place + 1]) > LONGEST_PLAIN_NUMBER and row >= 0:
                self.long_numbers[row] = fields[place + 1]

    def dense(self, size: int, default: float) -> Floats:
        rows = np.fromiter(self.values, np.int64, len(self.values))
        values = np.fromiter(self.values.values(), np.float64, len(self.values))
        dense = np.full(size, default)
        dense[rows[rows >= 0]] = values[rows >= 0]
        return dense

    def row_bounds(self, row_kinds: list[str], ranges: RowValues) -> tuple[Floats, Floats]:
        """For the RHS section: each row's lower and upper bound."""
        kinds = np.frombuffer("".join(row_kinds).encode(), np.uint8)
        rhs = self.dense(len(kinds), 0.0)
        width = ranges.dense(len(kinds), np.nan)
        width[np.isnan(width)] = np.where(kinds == ord("E"), 0.0, np.inf)[np.isnan(width)]
        reaches_down = (kinds == ord("L")) | ((kinds == ord("E")) & (width < 0))
        with np.errstate(invalid="ignore", over="ignore"):
            lower = np.where(np.isinf(width), -np.inf, rhs - np.abs(width))
            upper = np.where(np.isinf(width), np.inf, rhs + np.abs(width))
        for row, text in ranges.long_numbers.items():
            exact_rhs, exact_width = Decimal(repr(float(rhs[row]))), EXACT.create_decimal(text)
            if exact_rhs.is_finite() and exact_width.is_finite():
                lower[row] = EXACT.subtract(exact_rhs, exact_width.copy_abs())
                upper[row] = EXACT.add(exact_rhs, exact_width.copy_abs())
        return np.where(reaches_down, lower, rhs), np.where(reaches_down, rhs, upper)


class BoundTable(NamedSets):
    def __init__(
        self, column_numbers: dict[str, int], integrality: Integrality, warnings: list[str]
    ) -> None:
        super().__init__("BOUNDS", warnings)
        self.column_numbers = column_numbers
        self.integrality = integrality
        self.lower: dict[int, float] = {}
        self.upper: dict[int, float] = {}
        self.lines: dict[str, dict[int, int]] = {kind: {} for kind in _WITH_VALUE | _WITHOUT_VALUE}

    def read(self, fields: list[str], line: int) -> None:
        kind = fields[0] if fields[0] in self.lines else fields[0].upper()
        if kind in ("SC", "SI"):
            raise unsupported("a semi-continuous variable", line)
        if kind not in self.lines:
            raise line_error(line, f"{quote(fields[0])} is not a bound type, such as UP, LO or FR")
        count = len(fields)
        has_value = kind in _WITH_VALUE
        if count > 4 or count < (3 if has_value else 2):
            raise line_error(line, "a BOUNDS line holds a type, a set, a column and a value")
        # Types without a value are often written with one anyway.
        has_set = count == 4 or (not has_value and count == 3 and self._names_set(fields))
        if not self.counts(fields[1] if has_set else ""):
            return
        name = fields[2] if has_set else fields[1]
        column = self.column_numbers.get(name)
        if column is None:
            raise line_error(line, f"column {quote(name)} is not declared in COLUMNS")
        lines = self.lines[kind]
        if column in lines:
            raise line_error(
                line, f"column {quote(name)} already has a {kind} bound, on line {lines[column]}"
            )
        lines[column] = line
        if kind in ("UI", "LI", "BV"):
            self.integrality.note(name, line)
        self._apply(kind, column, read_number(fields[count - 1], line) if has_value else 0.0)

    def _names_set(self, fields: list[str]) -> bool:
        return fields[2] in self.column_numbers or fields[1] not in self.column_numbers

    def _apply(self, kind: str, column: int, value: float) -> None:
        if kind in ("UP", "UI", "FX"):
            self.upper[column] = value
        elif kind in ("PL", "FR", "BV"):
            self.upper[column] = 1.0 if kind == "BV" else np.inf
        if kind in ("LO", "LI", "FX", "BV"):
            self.lower[column] = value
        elif kind in ("MI", "FR"):
            self.lower[column] = -np.inf

    def arrays(self) -> tuple[Floats, Floats]:
        lower = np.full(len(self.column_numbers), np.nan)
        upper = np.full(len(self.column_numbers), np.inf)
        lower[list(self.lower)] = list(self.lower.values())
        upper[list(self.upper)] = list(self.upper.values())
        freed = np.flatnonzero(np.isnan(lower) & (upper < 0))
        if len(freed):
            name = list(self.column_numbers)[freed[0]]
            self.warnings.append(
                f"Variables with a negative upper bound and no lower, such as {quote(name)}, "
                "were given a lower bound of minus infinity."
            )
        lower[freed] = -np.inf
        lower[np.isnan(lower)] = 0.0
        return lower, upper
