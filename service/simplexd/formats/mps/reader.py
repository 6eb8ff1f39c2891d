"""The reader of MPS files, in free and fixed format.

Fields are first taken to be separated by blanks. Only a file that cannot be parsed that way is read
again by column position, where names may hold spaces. docs/formats.md lists how the format's
ambiguities are resolved.
"""

from __future__ import annotations

import re
from math import inf
from operator import itemgetter

import cython

from simplexd.formats.assembly import Assembly
from simplexd.formats.mps.bounds import BoundTable, RowValues
from simplexd.formats.mps.line import DOLLAR, MpsLine, code_of
from simplexd.formats.mps.pulp_sense import sense_under_comment
from simplexd.formats.naming import SENSES
from simplexd.formats.text.buffer import TextBuffer
from simplexd.formats.text.names import NameTable
from simplexd.formats.text.reading import Integrality, LineError, Reading, line_error, unsupported
from simplexd.linalg.triplets import Triplets
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.problem import Problem, Sense
from simplexd.native.memory import Storage
from simplexd.native.signals import run_signal_handlers

# The order of the sections. One of rank 1 or more may not follow one of a higher rank.
_RANKS = {
    **dict.fromkeys(["NAME", "OBJSENSE", "OBJSENS", "OBJNAME"], 0),
    **dict.fromkeys(["ROWS", "LAZYCONS"], 1),
    "COLUMNS": 2,
    **dict.fromkeys(["RHS", "RANGES", "BOUNDS"], 3),
    "ENDATA": 4,
}
_UNSUPPORTED = {
    "QUADOBJ": "a quadratic objective",
    "QMATRIX": "a quadratic objective",
    "QSECTION": "a quadratic part",
    "QCMATRIX": "a quadratic constraint",
    "CSECTION": "a conic constraint",
    "SOS": "SOS sets",
    "SETS": "SOS sets",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise-linear objective",
    "USERCUTS": "user cuts",
}
KEYWORDS = (*_RANKS, *_UNSUPPORTED)
_SENSE_COMMENT = re.compile(r"\*\s*SENSE:\s*(\w+)", re.IGNORECASE)
# If it has a maximisation and no OBJSENSE, lp_solve has negated the costs, but not the constant.
_LP_SOLVE_COMMENT = re.compile(r"\*<meta (?:creator='lp_solve|(origsense='MAX'))")

FREE = code_of(b"N")
AT_MOST = code_of(b"L")
AT_LEAST = code_of(b"G")
EQUAL = code_of(b"E")
STAR = 42


def read_mps(text: bytes, reading: Reading) -> Problem:
    """Parse the UTF-8 text of an MPS file, trying free format first and then fixed format.

    If both attempts fail, the error comes from the attempt that read more lines.

    A column that appears only in the BOUNDS section is accepted, but only as a last resort, after
    both formats have been tried without allowing such columns.
    """
    # Allowing such columns at once would be unsafe: a fixed-format name may contain a space, and
    # free format would take a part of that name for a new column.
    buffer = TextBuffer(text)
    failures = []
    for fixed in (False, True):
        reader = MpsReader(buffer, fixed, False, reading.of(text))
        try:
            return reader.read()
        except LineError as error:
            has_stranger = reader.rank >= 3 and reader.bounds.has_met_stranger
            failures.append(
                (reader.line.number, not fixed, has_stranger, error.with_traceback(None))
            )
    # The reading that got further is the one that the file was written for. If it met a
    # column that is only in BOUNDS, read once more in that format with such columns allowed.
    _, is_free, has_stranger, failure = max(failures, key=itemgetter(0, 1))
    if has_stranger:
        return MpsReader(buffer, not is_free, True, reading.of(text)).read()
    raise failure


class MpsReader(Storage):
    """Parses one MPS file, as free or as fixed format. Call `read` once.

    During parsing, rows are numbered in the order of the ROWS section. That numbering includes the
    rows of type N, such as the objective, and holds only until the Problem is built.
    """

    @cython.annotation_typing(True)
    def __init__(
        self, buffer: TextBuffer, fixed: bool, bounds_may_add: bool, reading: Reading
    ) -> None:
        self.line = MpsLine(buffer)
        self.fixed = fixed
        self.bounds_may_add = bounds_may_add
        self.limits = reading.limits
        self.warnings = reading.warnings
        self.positions = reading.positions
        self.integrality = Integrality(reading)
        self.section = self.name = ""
        self.rank = self.section_rank = 0  # the highest so far, and that of this section
        self.sense: Sense | None = None
        self.commented_sense: Sense | None = None
        self.is_from_lp_solve = self.has_negated_costs = False
        self.objective_name: str | None = None
        self.rows = NameTable(buffer)
        self.columns = NameTable(buffer)
        self.declarations = Triplets()  # of each row: its type and its line
        self.entries = Triplets()
        self.entry_lines = self.unset_integers(0)
        self.in_integer_block = False
        self.marked: set[int] = set()
        self.column = -1  # of the last line of COLUMNS
        self.has_trailer = False

    def read(self) -> Problem:
        line = self.line
        while line.advance():
            run_signal_handlers()
            if self.fixed:
                line.drop_serial_number()
            if line.count > 0 and not self._read_comment() and not self._read_header():
                self._read_data()
        if self.section != "ENDATA":
            raise line.fault("the file is cut short: it has no ENDATA line")
        return self._problem()

    def _read_comment(self) -> bool:
        """Return whether the line is a comment, and record any objective sense that it states."""
        line = self.line
        if (
            line.initial(0) == DOLLAR
            and line.end[0] == line.start[0] + 1
            and line.count not in (3, 5)
        ):
            return True
        if line.initial(0) != STAR or (line.is_indented() and line.end[0] > line.start[0] + 1):
            return False
        if match := _SENSE_COMMENT.match(line.text_from(0)):
            self.commented_sense = SENSES.get(match[1].lower())
        if match := _LP_SOLVE_COMMENT.match(line.text_from(0)):
            self.is_from_lp_solve = True
            self.has_negated_costs |= match[1] is not None
        return True

    def _read_header(self) -> bool:
        """Return whether the line starts a section, and enter that section if so."""
        line = self.line
        if line.count > 1 and self.rank > 0 and (line.is_indented() or line.count in (3, 5)):
            return False
        keyword = line.text(0).upper()
        if keyword in _UNSUPPORTED:
            raise unsupported(f"{_UNSUPPORTED[keyword]} ({keyword})", line.number)
        rank = _RANKS.get(keyword, -1)
        if rank < 0 or (line.count > 1 and rank > 0):
            if line.count == 1 and 1 <= self.section_rank <= 3:
                raise line.fault(f"{quote(line.text(0))} is not an MPS section")
            return False
        if self.section == "ENDATA":
            raise line.fault(f"{keyword} follows ENDATA; send one model at a time")
        if 0 < rank < self.rank:
            raise line.fault(f"{keyword} cannot come after {self.section}")
        if self.rank < 3 <= rank:
            self.rhs = RowValues("RHS", line, self.warnings, self.rows)
            self.ranges = RowValues("RANGES", line, self.warnings, self.rows)
            self.bounds = BoundTable(line, self.warnings, self.columns, self.integrality)
            self.bounds.may_add = self.bounds_may_add
            self.bounds.positions = self.positions
        self.section, self.section_rank = keyword, rank
        self.rank = max(self.rank, rank)
        if line.count > 1:
            self._read_argument(line.text_from(1))
        return True

    def _read_data(self) -> None:
        if self.fixed and 1 <= self.section_rank <= 3:
            self.line.cut_by_position()
            if self.line.count == 0:
                return
        if self.section_rank == 2:  # COLUMNS, which has most of the lines
            self._read_entries()
        elif self.section == "BOUNDS":
            self.bounds.read()
        elif self.section in ("ROWS", "LAZYCONS"):
            self._read_row()
        elif self.section == "RHS":
            self.rhs.read()
        elif self.section == "RANGES":
            self.ranges.read()
        else:
            self._read_argument(self.line.text_from(0))

    def _read_argument(self, argument: str) -> None:
        """Store `argument` as the value of the current NAME, OBJNAME or OBJSENSE section.

        An example is the `MAX` that follows `OBJSENSE`. After ENDATA, `argument` is ignored with a
        warning. In any other section it raises an error.
        """
        if self.section == "NAME" and not self.name:
            self.name = argument
        elif self.section == "OBJNAME":
            self.objective_name = argument
        elif self.section.startswith("OBJSENS"):
            self.sense = SENSES.get(argument.lower())
            if self.sense is None:
                raise self.line.fault(f"expected MAX or MIN, not {quote(argument)}")
        elif self.section == "ENDATA":
            if not self.has_trailer:
                self.warnings.append(
                    f"The text after ENDATA, from line {self.line.number}, was not read."
                )
            self.has_trailer = True
        else:
            raise self.line.fault(f"expected a section such as ROWS, not {quote(argument)}")

    def _read_row(self) -> None:
        line = self.line
        if line.count < 2 or (line.count > 2 and line.initial(2) != DOLLAR):
            raise line.fault("a ROWS line holds a type and a name")
        if line.code(0) not in (FREE, AT_MOST, AT_LEAST, EQUAL):
            raise line.fault(f"the row type {quote(line.text(0))} is not N, L, G or E")
        row = self.rows.number(line.start[1], line.end[1])
        if row < self.declarations.count:
            first = self.declarations.column[row]
            raise line.fault(f"row {quote(line.text(1))} was already declared on line {first}")
        self.declarations.reserve(1)
        self.declarations.append(line.code(0), line.number, 0.0)

    def _read_entries(self) -> None:
        """Read a line of the COLUMNS section."""
        line = self.line
        line.drop_comment(self.rows)
        count = line.count
        if count >= 2 and line.find(1, self.rows) < 0 and self._read_marker():
            return
        # In fixed format a blank name repeats the one before.
        first = 0 if self.fixed and line.first_field == 3 and self.column >= 0 else 1
        if count - first not in (2, 4):
            raise line.fault("a COLUMNS line holds a column, then pairs of row and value")
        if first == 1:
            self.column = self.columns.number(line.start[0], line.end[0])
        column = self.column
        if self.in_integer_block:
            self.integrality.note(self.columns.name(column), line.number)
            self.marked.add(column)
        if self.entries.count + 2 > self.entries.capacity:
            self.entries.reserve(64)
            self.entry_lines = self.resize_integers(self.entry_lines, self.entries.capacity)
        for field in range(first, count, 2):
            row = line.declared(field, self.rows, "row")
            value = line.value(field + 1)
            if not abs(value) < inf:
                raise line.fault(f"{quote(line.text(field + 1))} is not a finite number")
            self.entry_lines[self.entries.count] = line.number
            self.entries.append(row, column, value)

    def _read_marker(self) -> bool:
        """Return whether the current line is a MARKER line, and apply the marker if so.

        INTORG starts a block of integer columns, and INTEND ends it. Any other marker raises.
        """
        words = [self.line.text(field).strip("'\"").upper() for field in range(self.line.count)]
        last = words.pop()
        if "MARKER" not in words[len(words) > 1 :]:
            return False
        if last.startswith("SOS"):
            raise unsupported("SOS sets", self.line.number)
        if last not in ("INTORG", "INTEND"):
            raise self.line.fault("a marker is 'INTORG' or 'INTEND'")
        self.in_integer_block = last == "INTORG"
        return True

    def _refuse_repeats(self) -> None:
        """Raise if the COLUMNS section gives two coefficients for the same column and row."""
        # A column's entries need not be consecutive in the file, so link them in a list first.
        entries = self.entries
        first = self.integers(self.columns.count)  # entries count from 1 here, and 0 is none
        following = self.unset_integers(entries.count)
        for entry in range(entries.count - 1, -1, -1):
            following[entry] = first[entries.column[entry]]
            first[entries.column[entry]] = entry + 1
        latest = self.integers(self.rows.count)
        for column in range(self.columns.count):
            entry = first[column] - 1
            while entry >= 0:
                row = entries.row[entry]
                if latest[row] and entries.column[latest[row] - 1] == column:
                    raise line_error(
                        self.entry_lines[entry],
                        f"column {quote(self.columns.name(column))} already has an entry in row "
                        f"{quote(self.rows.name(row))}, "
                        f"on line {self.entry_lines[latest[row] - 1]}",
                    )
                latest[row] = entry + 1
                entry = following[entry] - 1

    def _objective_row(self) -> int:
        """Return the index of the objective row, or -1 if the file has no row of type N.

        The objective is the N row that the OBJNAME section names, or by default the first N row.
        Other N rows are dropped with a warning. Raises if OBJNAME gives a name that is not an N
        row's.
        """
        free = {
            self.rows.name(row): row
            for row in range(self.rows.count)
            if self.declarations.row[row] == FREE
        }
        name = self.objective_name or next(iter(free), None)
        if name is None:
            return -1
        if name not in free:
            raise InvalidModelError.at("OBJNAME", f"there is no N row {quote(name)}")
        objective = free.pop(name)
        if free:
            self.warnings.append(
                f"Only the N row {quote(name)} is the objective; "
                f"{len(free)} more, such as {quote(next(iter(free)))}, were dropped."
            )
        return objective

    def _sides(self, row: int) -> tuple[float, float]:
        """A row's lower and upper bound, from its type, its right-hand side and its range."""
        kind = self.declarations.row[row]
        rhs = self.rhs.value[row]
        if not self.ranges.given_on[row]:
            return -inf if kind == AT_MOST else rhs, inf if kind == AT_LEAST else rhs
        if kind == AT_MOST or (kind == EQUAL and self.ranges.value[row] < 0.0):
            return self.ranges.far_side(row, rhs, -1.0), rhs
        return rhs, self.ranges.far_side(row, rhs, 1.0)

    def _note_side(self, row: int, index: int) -> None:
        """Record where a row's right-hand side is written in the file.

        Nothing is recorded for a row that has a RANGES entry or has no RHS entry. `row` is the
        row's index in the ROWS section, and `index` is the row's index in the final Problem.
        """
        assert self.positions is not None
        if self.rhs.given_on[row] and not self.ranges.given_on[row]:
            kind = self.declarations.row[row]
            relation = "<" if kind == AT_MOST else ">" if kind == AT_LEAST else "="
            start, end = self.rhs.start[row], self.rhs.end[row]
            self.positions.note("constraints", index, relation, self.rhs.value[row], start, end)

    def _problem(self) -> Problem:
        self._refuse_repeats()
        objective = self._objective_row()
        if self.sense is None and self.commented_sense == "max":
            self.sense = sense_under_comment(self.line.buffer.encoded, self.warnings)
        cost_sign = 1.0
        if self.sense is None and self.has_negated_costs:
            self.sense, cost_sign = "max", -1.0
            self.warnings.append(
                "The model is maximised, with its costs negated again, since its comment says "
                "that lp_solve wrote it from a maximisation."
            )
        if self.is_from_lp_solve and objective >= 0 and self.rhs.value[objective]:
            self.warnings.append(
                f"The objective's constant was read as {-self.rhs.value[objective]:g}, "
                "but some versions of lp_solve write it with the other sign."
            )
        new_row = self.unset_integers(self.rows.count)
        names: list[str] = []
        lower, upper = [], []
        for row in range(self.rows.count):
            new_row[row] = -1 if self.declarations.row[row] == FREE else len(names)
            if new_row[row] >= 0:
                names.append(self.rows.name(row))
                low, high = self._sides(row)
                if self.positions is not None:
                    self._note_side(row, new_row[row])
                lower.append(low)
                upper.append(high)
        cost = [0.0] * self.columns.count
        assembly = Assembly()
        for entry in range(self.entries.count):
            row = self.entries.row[entry]
            if row == objective:
                cost[self.entries.column[entry]] = cost_sign * self.entries.value[entry] + 0.0
            elif new_row[row] >= 0:
                assembly.add(new_row[row], self.entries.column[entry], self.entries.value[entry])
        self.limits.check_shape("problem", len(names), len(cost), assembly.count())
        return assembly.problem(
            cost,
            self.bounds.bounds(self.marked),
            (lower, upper),
            self.warnings,
            name=self.name,
            sense=self.sense or "min",
            offset=0.0 - self.rhs.value[objective] if objective >= 0 else 0.0,
            variable_names=tuple(self.columns.names()),
            constraint_names=tuple(names),
        )
