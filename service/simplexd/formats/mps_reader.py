"""The MPS reader, for free and fixed format. docs/formats.md lists the readings it has chosen.

Fields are first taken to be separated by blanks. Only a file that makes no sense that way is read
again by column position, where names may hold spaces.
"""

from __future__ import annotations

import re
from array import array

import cython
import numpy as np

from simplexd.formats.assembly import Assembly
from simplexd.formats.mps_bounds import BoundTable, RowValues
from simplexd.formats.naming import SENSES
from simplexd.formats.text import Integrality, LineError, line_error, pieces, unsupported
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.limits import Limits
from simplexd.model.problem import INFINITE, Problem, Sense

if not cython.compiled:
    from simplexd.formats.mps_bounds import read_number

_SECTIONS = frozenset(
    [
        "NAME",
        "OBJSENSE",
        "OBJSENS",
        "OBJNAME",
        "ROWS",
        "COLUMNS",
        "RHS",
        "RANGES",
        "BOUNDS",
        "ENDATA",
    ]
)
_WITH_ARGUMENT = frozenset(["NAME", "OBJSENSE", "OBJSENS", "OBJNAME"])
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
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
}
KEYWORDS = (*_SECTIONS, *_UNSUPPORTED)
_SENSE_COMMENT = re.compile(r"\*\s*SENSE:\s*(\w+)", re.IGNORECASE)
_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})(?: {11}.{0,8})? *")

# Rows of type N are numbered below zero: the objective, then those that are dropped.
OBJECTIVE = -1


def read_mps(text: str, limits: Limits, relax_integrality: bool, warnings: list[str]) -> Problem:
    try:
        return MpsReader(False, limits, relax_integrality, warnings.copy()).read(text)
    except LineError as error:
        free_error = error.with_traceback(None)
    try:
        return MpsReader(True, limits, relax_integrality, warnings.copy()).read(text)
    except LineError as fixed_error:
        # The reading that got further is the one that the file was written for.
        raise fixed_error if fixed_error.line > free_error.line else free_error from None


class MpsReader:
    def __init__(
        self, fixed: bool, limits: Limits, relax_integrality: bool, warnings: list[str]
    ) -> None:
        self.fixed = fixed
        self.limits = limits
        self.warnings = warnings
        self.integrality = Integrality(relax_integrality, warnings)
        self.line = 0
        self.section = ""
        self.name = ""
        self.sense: Sense | None = None
        self.commented_sense: Sense | None = None
        self.objective_name: str | None = None
        self.row_numbers: dict[str, int] = {}
        self.row_lines: dict[str, int] = {}
        self.row_kinds: list[str] = []
        self.free_rows: list[str] = []
        self.column_numbers: dict[str, int] = {}
        self.column_name = ""
        self.column = -1
        self.in_integer_block = False
        self.recent: list[int] = []  # row, column and line of the entries not yet in `places`
        self.recent_values: list[float] = []
        self.places = array("i")
        self.values = array("d")
        self.rhs = RowValues("RHS", warnings)
        self.ranges = RowValues("RANGES", warnings)
        self.bounds = BoundTable(self.column_numbers, self.integrality, warnings)

    def read(self, text: str) -> Problem:
        for piece in pieces(text):
            for line in piece.split("\n"):
                self.line += 1
                self._read_line(line)
            self.places.fromlist(self.recent)
            self.values.fromlist(self.recent_values)
            self.recent.clear()
            self.recent_values.clear()
            shape = len(self.row_kinds), len(self.column_numbers)
            self.limits.check_shape(f"line {self.line}", *shape)
        if self.section != "ENDATA":
            hint = "; curl -d drops line ends, --data-binary does not" if self.line == 1 else ""
            raise line_error(self.line, f"the file is cut short: it has no ENDATA line{hint}")
        return self._problem()

    def _read_line(self, line: str) -> None:
        fields = line.split(None, 8)
        if not fields:
            return
        first = fields[0]
        if first[0] == "*" and (line[0] == "*" or first == "*"):
            if match := _SENSE_COMMENT.match(line):
                self.commented_sense = SENSES.get(match[1].lower())
            return
        is_indented = line[0].isspace()
        could_be_header = len(fields) == 1 or not is_indented or not self.row_numbers
        if could_be_header and self._read_header(line, fields):
            return
        if self.fixed and self.section not in _WITH_ARGUMENT:
            fields = self._fields_by_position(line)
        if self.section == "COLUMNS":
            self._read_entries(fields)
        elif self.section == "BOUNDS":
            self.bounds.read(fields, self.line)
        elif self.section == "ROWS":
            self._read_row(fields)
        elif self.section == "RHS":
            self.rhs.read(fields, self.row_numbers, self.line)
        elif self.section == "RANGES":
            self.ranges.read(fields, self.row_numbers, self.line)
        else:
            self._read_argument(line.strip())

    def _read_header(self, line: str, fields: list[str]) -> bool:
        keyword = fields[0].upper()
        if keyword in _UNSUPPORTED and len(fields) != 3 and len(fields) != 5:
            raise unsupported(f"{_UNSUPPORTED[keyword]} ({keyword})", self.line)
        takes_argument = keyword in _WITH_ARGUMENT and (len(fields) < 3 or not self.row_numbers)
        if keyword not in _SECTIONS or (len(fields) > 1 and not takes_argument):
            if len(fields) == 1 and self.section not in _WITH_ARGUMENT and self.section != "ENDATA":
                raise line_error(self.line, f"{quote(fields[0])} is not an MPS section")
            return False
        if self.section == "ENDATA":
            raise line_error(self.line, f"{keyword} follows ENDATA; send one model at a time")
        self.section = keyword
        if len(fields) > 1:
            self._read_argument(line.split(None, 1)[1].strip())
        return True

    def _read_argument(self, argument: str) -> None:
        if self.section == "NAME" and not self.name:
            self.name = argument
        elif self.section == "OBJNAME" and not self.row_numbers:
            self.objective_name = argument
        elif self.section.startswith("OBJSENS"):
            self.sense = SENSES.get(argument.lower())
            if self.sense is None:
                raise line_error(self.line, f"expected MAX or MIN, not {quote(argument)}")
        elif self.section == "ENDATA":
            raise line_error(self.line, f"{quote(argument)} follows ENDATA")
        else:
            raise line_error(self.line, f"expected a section such as ROWS, not {quote(argument)}")

    def _fields_by_position(self, line: str) -> list[str]:
        match = _FIXED_LINE.fullmatch(line.ljust(72))
        if match is None or "\t" in line:
            raise line_error(self.line, "the fields are not in the columns of fixed MPS")
        return [field.strip() for field in match.groups() if not field.isspace()]

    def _read_row(self, fields: list[str]) -> None:
        if len(fields) < 2 or (len(fields) > 2 and fields[2][0] != "$"):
            raise line_error(self.line, "a ROWS line holds a type and a name")
        kind, name = fields[0].upper(), fields[1]
        if name in self.row_lines:
            raise line_error(
                self.line, f"row {quote(name)} was already declared on line {self.row_lines[name]}"
            )
        self.row_lines[name] = self.line
        if kind in ("L", "G", "E"):
            self.row_numbers[name] = len(self.row_kinds)
            self.row_kinds.append(kind)
        elif kind != "N":
            raise line_error(self.line, f"the row type {quote(fields[0])} is not N, L, G or E")
        elif self.objective_name is None or self.objective_name == name:
            self.objective_name = name
            self.row_numbers[name] = OBJECTIVE
        else:
            self.free_rows.append(name)
            self.row_numbers[name] = OBJECTIVE - len(self.free_rows)

    def _read_entries(self, fields: list[str]) -> None:
        count = len(fields)
        if count > 3 and fields[3][0] == "$" and fields[3] not in self.row_numbers:
            count = 3  # the rest is a comment
        if count >= 3 and fields[1] not in self.row_numbers and self._read_marker(fields):
            return
        if count != 3 and count != 5:
            raise line_error(
                self.line, "a COLUMNS line holds a column, then one or two pairs of row and value"
            )
        name = fields[0]
        if name != self.column_name:
            self.column_name = name
            self.column = self.column_numbers.setdefault(name, len(self.column_numbers))
            if self.in_integer_block:
                self.integrality.note(name, self.line)
        self._add_entry(fields[1], fields[2])
        if count == 5:
            self._add_entry(fields[3], fields[4])

    def _read_marker(self, fields: list[str]) -> bool:
        words = [field.strip("'\"").upper() for field in fields]
        if "MARKER" not in words[1:3]:
            return False
        last = words.pop()
        if last not in ("INTORG", "INTEND"):
            if last.startswith("SOS"):
                raise unsupported("SOS sets", self.line)
            raise line_error(self.line, "a marker is 'INTORG' or 'INTEND'")
        self.in_integer_block = last == "INTORG"
        self.column_name = ""
        return True

    def _add_entry(self, row_name: str, token: str) -> None:
        row = self.row_numbers.get(row_name)
        if row is None:
            raise line_error(self.line, f"row {quote(row_name)} is not declared in ROWS")
        value = read_number(token, self.line)
        if not -1e20 < value < 1e20:
            raise line_error(self.line, f"{quote(token)} is not below {INFINITE:g} in size")
        self.recent.append(row)
        self.recent.append(self.column)
        self.recent.append(self.line)
        self.recent_values.append(value)

    def _problem(self) -> Problem:
        row_count, column_count = len(self.row_kinds), len(self.column_numbers)
        if self.objective_name is not None and self.objective_name not in self.row_numbers:
            raise InvalidModelError.at("OBJNAME", f"there is no N row {quote(self.objective_name)}")
        if self.free_rows:
            self.warnings.append(
                f"Only the N row {quote(self.objective_name)} is the objective; "
                f"{len(self.free_rows)} more, such as {quote(self.free_rows[0])}, were dropped."
            )
        if self.sense is None and self.commented_sense == "max":
            self.warnings.append("The model is maximised because of its *SENSE:Maximize comment.")
        rows, columns, values = self._sorted_entries()
        cost = np.zeros(column_count)
        cost[columns[rows == OBJECTIVE]] = values[rows == OBJECTIVE]
        kept = rows >= 0
        self.limits.check_shape("COLUMNS", row_count, column_count, int(np.count_nonzero(kept)))
        lower, upper = self.bounds.arrays()
        row_lower, row_upper = self.rhs.row_bounds(self.row_kinds, self.ranges)
        assembly = Assembly()
        assembly.add_arrays(rows[kept], columns[kept], values[kept])
        return assembly.problem(
            cost.tolist(),
            (lower.tolist(), upper.tolist()),
            (row_lower.tolist(), row_upper.tolist()),
            self.warnings,
            name=self.name,
            sense=self.sense or self.commented_sense or "min",
            offset=0.0 - self.rhs.values.get(OBJECTIVE, 0.0),
            variable_names=tuple(self.column_numbers),
            constraint_names=tuple([name for name, row in self.row_numbers.items() if row >= 0]),
        )

    def _sorted_entries(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        rows, columns, lines = np.array(self.places, np.int32).reshape(-1, 3).T
        keys = columns * np.int64(len(self.row_numbers) + 1) + rows
        order = keys.argsort(kind="stable")
        repeats = np.flatnonzero(np.diff(keys[order]) == 0)
        if len(repeats):
            first, second = order[repeats[0]], order[repeats[0] + 1]
            row = next(name for name, row in self.row_numbers.items() if row == rows[first])
            column = list(self.column_numbers)[columns[first]]
            raise line_error(
                int(lines[second]),
                f"column {quote(column)} already has an entry in row {quote(row)}, "
                f"on line {lines[first]}",
            )
        return rows[order], columns[order], np.array(self.values, np.float64)[order]
