"""The reader of CPLEX LP files. docs/formats.md lists how it resolves the format's ambiguities."""

from __future__ import annotations

import re
from math import inf

from simplexd.formats.assembly import Assembly
from simplexd.formats.lp.helpers import without_helpers
from simplexd.formats.lp.scanner import BY_COPT, INFINITIES, SECTIONS, Scanner
from simplexd.formats.lp.spacing import COMMENT, judge_spacing
from simplexd.formats.naming import (
    SENSES,
    UNFINISHED_ROW,
    VARIABLE,
    WRAPPED_ROW,
    arithmetic_warnings,
    at_lines,
    distinct_row_names,
    negative_upper_warning,
    unused_bound_warning,
)
from simplexd.formats.slips import with_warnings
from simplexd.formats.text.names import FETCHED_AT_ONCE, NameTable
from simplexd.formats.text.positions import Kind
from simplexd.formats.text.reading import (
    MIRRORED,
    Integrality,
    LineError,
    Reading,
    check_side,
    line_error,
    unsupported,
)
from simplexd.model.errors import quote
from simplexd.model.problem import Problem
from simplexd.native.signals import run_signal_handlers

_ROW_END = re.compile(r"[<>=]+\s*[-+]?\s*[\d.]+([eE][-+]?\d+)?$|free$")
_BY_CBC = re.compile(rb"(?:\\.*|\s)*+M\w+\s+OBJROW:|\\Problem name: .*\n\nM\w+\nobj:")
_OBJECTIVE = -1
_LONGEST_BY_HAND = 4096  # bytes; in a longer file, a named row may wrap unquestioned


def read_lp(text: bytes, reading: Reading) -> Problem:
    """Read the UTF-8 text of an LP file. Raises LineError at the first line with a fault."""
    if text.startswith(BY_COPT):
        return LpReader(text, True, reading).read()
    reader = LpReader(text, False, reading)
    problem = failure = None
    try:
        problem = reader.read()
    except LineError as error:
        failure = error.with_traceback(None)
    if problem is None or reader.scanner.has_glued:
        by_blanks, warning = judge_spacing(text.decode(), problem is None)
        doubts = [warning] if warning else []
        if by_blanks:
            reading.warnings.extend(doubts)
            problem = LpReader(text, True, reading).read()
        elif problem is not None:
            problem = with_warnings(problem, doubts)
    if problem is None:
        assert failure is not None
        raise failure
    return without_helpers(text, problem)


class LpReader:
    """Parses one LP file from the scanner's tokens, section by section. Call `read` once."""

    def __init__(self, text: bytes, by_blanks: bool, reading: Reading) -> None:
        self.scanner = Scanner(text, by_blanks)
        reading = reading.of(self.scanner.buffer.encoded)
        self.limits = reading.limits
        self.warnings = reading.warnings
        self.positions = reading.positions
        self.integrality = Integrality(reading)
        self.is_from_cbc = _BY_CBC.match(text) is not None
        self.assembly = Assembly()
        self.variables = NameTable(self.scanner.buffer)
        self.cost: dict[int, float] = {}
        self.lower: dict[int, float] = {}
        self.upper: dict[int, float] = {}
        self.rebounded = ""
        self.row_names: list[str | None] = []
        self.row_lower: list[float] = []
        self.row_upper: list[float] = []
        self.terms = 0  # of the last expression
        self.wrap = 0  # offset of the row's first continuation line that could start a row, or 0
        self.wrapped_lines: list[int] = []
        self.value_start = self.value_end = 0  # of the last right-hand side, or 0 for a sum
        # Terms wait here, so that their variables can be looked up together.
        self.waiting = 0
        self.starts = self.variables.integers(FETCHED_AT_ONCE)
        self.ends = self.variables.integers(FETCHED_AT_ONCE)
        self.values = self.variables.doubles(FETCHED_AT_ONCE)

    def read(self) -> Problem:
        scanner = self.scanner
        scanner.advance()
        sense = SENSES.get(scanner.text().lower()) if scanner.kind in "N:" else None
        if sense is None:
            raise scanner.unexpected("Minimize or Maximize")
        scanner.advance()
        if scanner.kind == ":" and SECTIONS.get(scanner.text().lower()) != "constraints":
            scanner.advance()
        offset = self._read_expression(_OBJECTIVE)
        used = self._read_sections()
        names = self.variables.names()
        self.limits.check_shape("problem", len(self.row_names), len(names), self.assembly.count())
        self._add_warnings(names, used)
        row_names = distinct_row_names(self.row_names, self.warnings)
        columns = range(len(names))
        return self.assembly.problem(
            [self.cost.get(column, 0.0) for column in columns],
            ([self.lower.get(j, 0.0) for j in columns], [self.upper.get(j) for j in columns]),
            (self.row_lower, self.row_upper),
            self.warnings,
            sense=sense,
            offset=offset,
            variable_names=tuple(names),
            constraint_names=row_names,
        )

    def _read_sections(self) -> int:
        """Read all the sections that follow the objective.

        Returns how many variables occur in the objective and the rows.
        """
        scanner = self.scanner
        section = "objective"
        used = self.variables.count
        while scanner.kind != "$":
            if section == "end":
                raise scanner.unexpected("nothing after End")
            if keyword := self.scanner.keyword(section == "objective" or not scanner.starts_line):
                section = self._enter(keyword)
            elif section == "constraints":
                self._read_constraint()
                used = self.variables.count
            elif section == "bounds":
                self._read_bound()
            elif section in ("integers", "binaries"):
                self._read_integer(section == "binaries")
            elif section == "objective" and scanner.kind == "=":
                raise scanner.fault("an objective is named with a colon, as in `z: 3 x + 2 y`")
            elif section == "objective":
                raise scanner.unexpected("+, - or Subject To")
            else:
                raise unsupported(section, scanner.line)
        if section != "end":
            self.warnings.append("The file has no End line; check that it is not cut short.")
        return used

    def _enter(self, keyword: str) -> str:
        """Consume the keyword that starts a section, and return the section's standard name.

        Raises if the keyword starts a second objective.
        """
        if SECTIONS[keyword] == "objective":
            raise self.scanner.fault("there is a second objective")
        self.scanner.step_over(keyword)
        if (
            keyword == "lazy constraints"
            and not self.scanner.starts_line
            and self.scanner.kind == "#"
        ):
            self.scanner.advance()  # how lazy they are
        return SECTIONS[keyword]

    def _read_expression(self, row: int) -> float:
        """Read a linear expression, add its variable terms to `row`, and return its constant term.

        The expression may be empty.
        """
        scanner = self.scanner
        constant = 0.0
        self.terms = 0
        is_first = True
        while is_first or scanner.kind == "s":
            has_sign = scanner.kind == "s"
            if scanner.starts_line and scanner.number < 0.0 and not (is_first or self.wrap):
                self.wrap = scanner.start
            value = self._read_signs()
            has_number = scanner.kind == "#"
            if has_number:
                value *= scanner.number
                scanner.advance()
            if has_number and scanner.kind == "*":
                scanner.advance()
                if scanner.kind != "N":
                    raise scanner.unexpected("a variable")
            if self._is_at_variable(has_sign or has_number):
                if scanner.starts_line and has_number and not (is_first or self.wrap):
                    self.wrap = scanner.start
                if is_first and not has_number and row != _OBJECTIVE and self._is_outer_infinity():
                    constant += value * inf
                else:
                    self._add_term(row, value)
                scanner.advance()
                if scanner.kind == "*":
                    raise scanner.fault(
                        "a product of variables, or a factor after one, is not read"
                    )
            elif has_number:
                constant += value
            elif has_sign:
                raise scanner.unexpected("a number or a variable")
            is_first = False
        self._enter_terms(row)
        return constant

    def _is_at_variable(self, inside_term: bool) -> bool:
        """Whether the current token is a variable's name, and not a keyword that starts a section.

        `inside_term` is true if the previous token was a sign or a coefficient. A name that follows
        such a token on the same line is always a variable, like the `bin` of `3 bin`.
        """
        if self.scanner.kind != "N":
            return False
        return (inside_term and not self.scanner.starts_line) or not self.scanner.keyword(False)

    def _is_outer_infinity(self) -> bool:
        """Whether the current token is the infinity of `-inf <= x`, not a variable named inf."""
        if not self.scanner.is_at_infinity():
            return False
        rest = self.scanner.rest_of_line()
        return rest[:1] in ("<", ">") and not _ROW_END.match(rest)

    def _read_signs(self) -> float:
        sign = 1.0
        while self.scanner.kind == "s":
            sign *= self.scanner.number
            self.scanner.advance()
        return sign

    def _column(self) -> int:
        return self.variables.number(self.scanner.start, self.scanner.end)

    def _add_term(self, row: int, value: float) -> None:
        """Queue a term for `row`: the coefficient `value` times the current token's variable.

        Queued terms are added to the row in batches, which makes looking up their names faster.
        Raises if the coefficient is not finite.
        """
        if not abs(value) < inf:
            raise self.scanner.fault(
                f"the coefficient of {quote(self.scanner.text())} is not a finite number"
            )
        self.starts[self.waiting] = self.scanner.start
        self.ends[self.waiting] = self.scanner.end
        self.values[self.waiting] = value
        self.waiting += 1
        self.terms += 1
        if self.waiting == FETCHED_AT_ONCE:
            self._enter_terms(row)

    def _enter_terms(self, row: int) -> None:
        """Add to `row` the terms that have been parsed and queued, and empty the queue.

        The names of their variables are looked up together, which is faster than one at a time.
        """
        run_signal_handlers()
        self.variables.fetch(self.starts, self.ends, 0, self.waiting)
        for term in range(self.waiting):
            column = self.variables.number(self.starts[term], self.ends[term])
            if row == _OBJECTIVE:
                self.cost[column] = self.cost.get(column, 0.0) + self.values[term]
            else:
                self.assembly.add(row, column, self.values[term])
        self.waiting = 0

    def _read_relation(self) -> str:
        relation = self.scanner.kind
        if relation not in "<>=":
            raise self.scanner.unexpected("+, -, <=, >= or =")
        self.scanner.advance()
        return relation

    def _read_value(self) -> float:
        self.value_start = self.scanner.start
        sign = self._read_signs()
        self.value_end = self.scanner.end
        if self.scanner.kind != "#" and not self.scanner.is_at_infinity():
            raise self.scanner.unexpected("a number; variables belong on the left")
        value = self.scanner.number if self.scanner.kind == "#" else inf
        self.scanner.advance()
        return sign * value

    def _read_right_side(self) -> float:
        """Read the constants of a right-hand side, and return their sum.

        Reading stops at the end of the line, since a sign on the next line may start a new row.
        """
        value = self._read_value()
        while self.scanner.kind == "s" and not self.scanner.starts_line:
            value += self._read_value()
            self.value_start = 0
        if not (
            self.scanner.starts_line or self.scanner.kind in ":$" or self.scanner.keyword(True)
        ):
            raise self.scanner.unexpected("the end of the line; variables belong on the left")
        return value

    def _read_side(self, kind: Kind, index: int, relation: str) -> float:
        """Read and return the number after a relation, and record where that number is written.

        The number is a row's right-hand side or a variable's bound. `kind` says which of the two,
        and `index` identifies the row or variable.
        """
        value = self._read_right_side()
        self._note_value(kind, index, relation, value)
        return value

    def _note_value(self, kind: Kind, index: int, relation: str, value: float) -> None:
        if self.positions is not None and self.value_start:
            self.positions.note(kind, index, relation, value, self.value_start, self.value_end)

    def _read_constraint(self) -> None:
        """Read one constraint, in the form `x + y <= 4`, `4 >= x + y` or `1 <= x + y <= 4`."""
        scanner = self.scanner
        line = scanner.line
        name = None
        if scanner.kind == ":":
            name = scanner.text()
            scanner.advance()
        row = len(self.row_names)
        start = scanner.start
        self.wrap = 0
        is_empty = scanner.kind in "<>="
        left = self._read_expression(row)
        left_end = scanner.previous_end
        relation = self._read_relation()
        if self.terms > 0 or is_empty:
            sides = [(relation, self._read_side("constraints", row, relation) - left)]
        else:
            if self.positions is not None:
                self.positions.note("constraints", row, MIRRORED[relation], left, start, left_end)
            constant = self._read_expression(row)
            sides = [(MIRRORED[relation], left - constant)]
            if scanner.kind in "<>=":
                if scanner.kind != relation or relation == "=":
                    raise scanner.fault("both relations of a two-sided row must point the same way")
                scanner.advance()
                sides.append((relation, self._read_side("constraints", row, relation) - constant))
            elif self.terms == 0:
                sides = [(relation, constant - left)]
        if self.wrap and (name is None or scanner.length < _LONGEST_BY_HAND):
            self._question_wrap(start, line, name is not None)
        lower, upper = -inf, inf
        for relation, value in sides:
            check_side(relation, value, line)
            lower = lower if relation == "<" else value
            upper = upper if relation == ">" else value
        self.row_names.append(name)
        self.row_lower.append(lower)
        self.row_upper.append(upper)

    def _question_wrap(self, start: int, line: int, is_named: bool) -> None:
        """Check a row that spans several lines, in case the lines were meant as separate rows.

        Two things suggest that mistake: the row has no name, or the same variable occurs both
        before and after the line break. If both are true, this raises an error. If only one is
        true, the row gets a warning.

        `start` is the byte offset at which the row's terms begin, and `line` is the line number to
        report.
        """
        # Programs do wrap long rows, but they name those rows and never repeat a variable.
        buffer = self.scanner.buffer
        first = COMMENT.sub("", buffer.text(start, self.wrap))
        second = COMMENT.sub("", buffer.text(self.wrap, self.scanner.previous_end))
        has_repeats = not set(VARIABLE.findall(first)).isdisjoint(VARIABLE.findall(second))
        if has_repeats and not is_named:
            raise line_error(line, UNFINISHED_ROW)
        if has_repeats or not is_named:
            self.wrapped_lines.append(line)

    def _read_bound(self) -> None:
        scanner = self.scanner
        line = scanner.line
        sides = []
        if scanner.kind != "N" or self._is_outer_infinity():
            value = self._read_value()
            sides.append((MIRRORED[self._read_relation()], value))
        if scanner.kind != "N":
            raise scanner.unexpected("a variable, with no coefficient")
        name, column = scanner.text(), self._column()
        if sides:
            self._note_value("variables", column, sides[0][0], sides[0][1])
        scanner.advance()
        if scanner.kind in "<>=":
            relation = self._read_relation()
            sides.append((relation, self._read_side("variables", column, relation)))
        elif not sides and scanner.kind == "N" and scanner.text().lower() == "free":
            # Cbc writes (-inf, u] as `x <= u` and then `x Free`. Others take that to lift both.
            is_capped = self.is_from_cbc and scanner.text() == "Free"
            sides = [(">", -inf)] if is_capped else [(">", -inf), ("<", inf)]
            scanner.advance()
        elif not sides:
            raise scanner.unexpected("<=, >=, = or free; a bound holds one variable")
        for relation, value in sides:
            check_side(relation, value, line)
            if relation != "<":
                self._set_bound(self.lower, column, value, name)
            if relation != ">":
                self._set_bound(self.upper, column, value, name)

    def _set_bound(self, bounds: dict[int, float], column: int, value: float, name: str) -> None:
        """Store `value` in `bounds` as the lower or upper bound of the variable in `column`.

        The reader later warns if the file has replaced a finite bound with a different value. That
        warning names the first such variable, so this method saves its `name`.
        """
        if bounds.get(column, value) != value and abs(bounds[column]) < inf:
            self.rebounded = self.rebounded or name
        bounds[column] = value

    def _read_integer(self, is_binary: bool) -> None:
        if self.scanner.kind != "N":
            raise self.scanner.unexpected("a variable")
        self.integrality.note(self.scanner.text(), self.scanner.line)
        column = self._column()
        if is_binary:
            self.lower[column] = max(self.lower.get(column, 0.0), 0.0)
            self.upper[column] = min(self.upper.get(column, 1.0), 1.0)
        self.scanner.advance()

    def _add_warnings(self, names: list[str], used: int) -> None:
        if len(names) > used:
            self.warnings.append(unused_bound_warning(names[used:]))
        self.warnings.extend(arithmetic_warnings(names))
        if self.wrapped_lines:
            self.warnings.append(at_lines(self.wrapped_lines, WRAPPED_ROW))
        if infinite := [name for name in names if len(name) < 9 and name.lower() in INFINITIES]:
            self.warnings.append(
                f"{quote(infinite[0])} was read as a variable where it is in a sum."
            )
        if self.rebounded:
            self.warnings.append(
                f"Variable {quote(self.rebounded)} is given the same bound twice; the last counts."
            )
        for column, upper in self.upper.items():
            if upper < 0 and column not in self.lower:
                self.warnings.append(negative_upper_warning(names[column]))
                break
