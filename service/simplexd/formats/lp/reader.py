"""The CPLEX LP reader. docs/formats.md lists the readings it has chosen."""

from __future__ import annotations

import re
from math import inf

from simplexd.formats.assembly import Assembly
from simplexd.formats.lp.helpers import without_helpers
from simplexd.formats.lp.scanner import Scanner
from simplexd.formats.lp.spacing import judge_spacing
from simplexd.formats.naming import (
    SENSES,
    arithmetic_warnings,
    distinct_row_names,
    negative_upper_warning,
    unused_bound_warning,
)
from simplexd.formats.slips import with_warnings
from simplexd.formats.text.names import FETCHED_AT_ONCE, NameTable
from simplexd.formats.text.reading import (
    MIRRORED,
    Integrality,
    LineError,
    check_side,
    unsupported,
)
from simplexd.model.errors import quote
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem
from simplexd.native.signals import run_signal_handlers

SECTIONS = {
    **dict.fromkeys(SENSES, "objective"),
    **dict.fromkeys(["subject to", "such that", "st", "s.t.", "st."], "constraints"),
    **dict.fromkeys(["bounds", "bound"], "bounds"),
    **dict.fromkeys(["general", "generals", "gen", "integer", "integers", "int"], "integers"),
    **dict.fromkeys(["binary", "binaries", "bin"], "binaries"),
    **dict.fromkeys(["semi", "semis", "semi-continuous"], "semi-continuous variables"),
    "sos": "SOS sets",
    "lazy constraints": "constraints",
    "user cuts": "user cuts",
    "general constraints": "general constraints",
    "pwlobj": "a piecewise-linear objective",
    "end": "end",
}
_FIRST_WORDS = frozenset(keyword.split()[0] for keyword in SECTIONS)
_INFINITIES = ("inf", "infinity")
_ROW_END = re.compile(r"[<>=]+\s*[-+]?\s*[\d.]+([eE][-+]?\d+)?$|free$")
_OBJECTIVE = -1


def read_lp(text: bytes, limits: Limits, relax_integrality: bool, warnings: list[str]) -> Problem:
    """Read the UTF-8 text of an LP file. Raises LineError at the first line with a fault."""
    reader = LpReader(text, False, relax_integrality, warnings.copy())
    problem = failure = None
    try:
        problem = reader.read(limits)
    except LineError as error:
        failure = error.with_traceback(None)
    if problem is None or reader.scanner.has_glued:
        by_blanks, warning = judge_spacing(text.decode(), problem is None)
        doubts = [warning] if warning else []
        if by_blanks:
            problem = LpReader(text, True, relax_integrality, warnings + doubts).read(limits)
        elif problem is not None:
            problem = with_warnings(problem, doubts)
    if problem is None:
        assert failure is not None
        raise failure
    return without_helpers(text, problem)


class LpReader:
    """Parses one LP file from the scanner's tokens, section by section. Call `read` once."""

    def __init__(
        self, text: bytes, by_blanks: bool, relax_integrality: bool, warnings: list[str]
    ) -> None:
        self.scanner = Scanner(text, by_blanks)
        self.warnings = warnings
        self.integrality = Integrality(relax_integrality, warnings)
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
        # Terms wait here, so that their variables can be looked up together.
        self.waiting = 0
        self.starts = self.variables.integers(FETCHED_AT_ONCE)
        self.ends = self.variables.integers(FETCHED_AT_ONCE)
        self.values = self.variables.doubles(FETCHED_AT_ONCE)

    def read(self, limits: Limits) -> Problem:
        scanner = self.scanner
        scanner.advance()
        sense = SENSES.get(scanner.text().lower()) if scanner.kind in ("name", "label") else None
        if sense is None:
            raise scanner.unexpected("Minimize or Maximize")
        scanner.advance()
        if scanner.kind == "label" and SECTIONS.get(scanner.text().lower()) != "constraints":
            scanner.advance()
        offset = self._read_expression(_OBJECTIVE)
        used = self._read_sections()
        names = self.variables.names()
        limits.check_shape("problem", len(self.row_names), len(names), self.assembly.count())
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
        """Read all that follows the objective.

        Returns how many variables occur in the objective and the rows.
        """
        scanner = self.scanner
        section = "objective"
        used = self.variables.count
        while scanner.kind != "end":
            if section == "end":
                raise scanner.unexpected("nothing after End")
            if keyword := self._keyword(section == "objective" or not scanner.starts_line):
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

    def _keyword(self, follows_term: bool) -> str:
        """The section keyword that starts at this token, or nothing if it is a variable's name."""
        scanner = self.scanner
        if scanner.kind != "name" and not (scanner.kind == "label" and follows_term):
            return ""
        word = scanner.text().lower()
        if word not in _FIRST_WORDS:
            return ""
        rest = scanner.rest_of_line().lower()
        second = (rest.replace(":", " ").split() or [""])[0]
        for phrase in (f"{word} {second}", word + second):
            if second and phrase in SECTIONS and (" " in phrase or "-" in phrase):
                return phrase
        if word not in SECTIONS:
            return ""
        is_term = rest.startswith(("+", "-", "<", ">", "=")) or second == "free"
        return word if follows_term or (scanner.starts_line and not is_term) else ""

    def _enter(self, keyword: str) -> str:
        """Step over a section's keyword, and return the section."""
        if SECTIONS[keyword] == "objective":
            raise self.scanner.fault("there is a second objective")
        for _ in range(3 if "-" in keyword else len(keyword.split())):
            self.scanner.advance()
        if (
            keyword == "lazy constraints"
            and not self.scanner.starts_line
            and self.scanner.kind == "number"
        ):
            self.scanner.advance()  # how lazy they are
        return SECTIONS[keyword]

    def _read_expression(self, row: int) -> float:
        """Read an expression, add its terms to the row, and return its constant.

        It may be empty.
        """
        scanner = self.scanner
        constant = 0.0
        self.terms = 0
        is_first = True
        while is_first or scanner.kind == "sign":
            has_sign = scanner.kind == "sign"
            value = self._read_signs()
            has_number = scanner.kind == "number"
            if has_number:
                value *= scanner.number
                scanner.advance()
            if has_number and scanner.kind == "*":
                scanner.advance()
                if scanner.kind != "name":
                    raise scanner.unexpected("a variable")
            if self._is_at_variable(has_sign or has_number):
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
        """Whether the token is a variable's name, and not a keyword that starts a section."""
        if self.scanner.kind != "name":
            return False
        return (inside_term and not self.scanner.starts_line) or not self._keyword(False)

    def _is_at_infinity(self) -> bool:
        scanner = self.scanner
        return (
            scanner.kind == "name"
            and scanner.end - scanner.start in (3, 8)
            and scanner.buffer.data[scanner.start] | 32 == ord("i")
            and scanner.text().lower() in _INFINITIES
        )

    def _is_outer_infinity(self) -> bool:
        """Whether this is the infinity of `-inf <= x`, and not a variable called inf."""
        if not self._is_at_infinity():
            return False
        rest = self.scanner.rest_of_line()
        return rest[:1] in ("<", ">") and not _ROW_END.match(rest)

    def _read_signs(self) -> float:
        sign = 1.0
        while self.scanner.kind == "sign":
            sign *= self.scanner.number
            self.scanner.advance()
        return sign

    def _column(self) -> int:
        return self.variables.number(self.scanner.start, self.scanner.end)

    def _add_term(self, row: int, value: float) -> None:
        """Queue a term of the variable in hand, for `_enter_terms`."""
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
        """Look up the waiting terms' variables together, and add the terms to the row."""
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
        if relation not in MIRRORED:
            raise self.scanner.unexpected("+, -, <=, >= or =")
        self.scanner.advance()
        return relation

    def _read_value(self) -> float:
        sign = self._read_signs()
        if self.scanner.kind != "number" and not self._is_at_infinity():
            raise self.scanner.unexpected("a number; variables belong on the left")
        value = self.scanner.number if self.scanner.kind == "number" else inf
        self.scanner.advance()
        return sign * value

    def _read_right_side(self) -> float:
        """Read and sum the constants of a right-hand side.

        It stops at the end of the line, since the next line may start a row with a sign.
        """
        value = self._read_value()
        while self.scanner.kind == "sign" and not self.scanner.starts_line:
            value += self._read_value()
        if not (
            self.scanner.starts_line or self.scanner.kind in ("label", "end") or self._keyword(True)
        ):
            raise self.scanner.unexpected("the end of the line; variables belong on the left")
        return value

    def _read_constraint(self) -> None:
        """Read one row, whose terms stand left or right of a relation, or between two."""
        scanner = self.scanner
        line = scanner.line
        name = None
        if scanner.kind == "label":
            name = scanner.text()
            scanner.advance()
        row = len(self.row_names)
        is_empty = scanner.kind in MIRRORED
        left = self._read_expression(row)
        relation = self._read_relation()
        if self.terms > 0 or is_empty:
            sides = [(relation, self._read_right_side() - left)]
        else:
            constant = self._read_expression(row)
            sides = [(MIRRORED[relation], left - constant)]
            if scanner.kind in MIRRORED:
                if scanner.kind != relation or relation == "=":
                    raise scanner.fault("both relations of a two-sided row must point the same way")
                sides.append((self._read_relation(), self._read_right_side() - constant))
            elif self.terms == 0:
                sides = [(relation, constant - left)]
        lower, upper = -inf, inf
        for relation, value in sides:
            check_side(relation, value, line)
            lower = lower if relation == "<" else value
            upper = upper if relation == ">" else value
        self.row_names.append(name)
        self.row_lower.append(lower)
        self.row_upper.append(upper)

    def _read_bound(self) -> None:
        scanner = self.scanner
        line = scanner.line
        sides = []
        if scanner.kind != "name" or self._is_outer_infinity():
            value = self._read_value()
            sides.append((MIRRORED[self._read_relation()], value))
        if scanner.kind != "name":
            raise scanner.unexpected("a variable, with no coefficient")
        name, column = scanner.text(), self._column()
        scanner.advance()
        if scanner.kind in MIRRORED:
            sides.append((self._read_relation(), self._read_right_side()))
        elif not sides and scanner.kind == "name" and scanner.text().lower() == "free":
            sides = [(">", -inf), ("<", inf)]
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
        """Set a bound, and remember the first variable to have a finite one overwritten."""
        if bounds.get(column, value) != value and abs(bounds[column]) < inf:
            self.rebounded = self.rebounded or name
        bounds[column] = value

    def _read_integer(self, is_binary: bool) -> None:
        if self.scanner.kind != "name":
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
        if infinite := [name for name in names if len(name) < 9 and name.lower() in _INFINITIES]:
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
