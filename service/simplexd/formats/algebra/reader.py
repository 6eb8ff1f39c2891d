"""The reader of a whole hand-typed algebraic model. docs/algebra.md has the grammar."""

from __future__ import annotations

import re
from collections import Counter

from simplexd.formats.algebra.expressions import Linear, expression_in, refuse_unknown
from simplexd.formats.algebra.families import Families
from simplexd.formats.algebra.labels import (
    MINUS_SIGNS,
    Statement,
    labelled,
    without_bullets,
    without_numbers,
)
from simplexd.formats.algebra.languages import refuse_other_languages
from simplexd.formats.algebra.layout import SECTIONS, Layout, is_section
from simplexd.formats.algebra.meaning import Interpreter, loose_words_of_objective
from simplexd.formats.algebra.numbers import possible_units, with_numbers_settled
from simplexd.formats.algebra.prose import check_remark, check_skipped
from simplexd.formats.algebra.remarks import Remarks
from simplexd.formats.algebra.scanner import is_lingo, tokens_of
from simplexd.formats.algebra.signs import StatedBounds
from simplexd.formats.algebra.symbols import DECLARATIONS
from simplexd.formats.algebra.tokens import Doubts, Tokens, kinds_of, names_of
from simplexd.formats.naming import SENSES, unit_complaint
from simplexd.formats.slips import with_warnings
from simplexd.formats.text.draft import Draft, Side
from simplexd.formats.text.reading import NoModelError, Reading, line_error
from simplexd.model.errors import quote
from simplexd.model.problem import Problem

# The token kinds of an objective's name: `profit:`, `total profit =`, or the word in `profit 3x`.
_OBJECTIVE_NAME = re.compile(r"(?::|r(?!s*r))?(?:([N#()]*N[#)]*):)?(?:s?N*(N)(r|(?=#N)))?")
_AFTER_END = ("free", "gin", "int", "sub", "slb")  # LINDO's statements about one variable
_BELOW_ZERO = "this lets the variable be negative; in an LP file or in LINGO it would not."


def read_algebra(text: bytes, reading: Reading) -> Problem:
    """Parse a hand-typed algebraic model in UTF-8. Raises LineError at the first faulty line."""
    source, doubts = text.decode(), Doubts()
    refuse_other_languages(source)
    layout = Layout(tokens_of(source, doubts), doubts)
    if not layout.objective:
        raise NoModelError.at("line 1", "there is no model; start with `maximize` or `minimize`")
    return _Reader(layout, reading.of(source), doubts).read(source)


class _Reader:
    """Builds a Problem from the objective and constraints of a hand-typed algebraic model.

    Each instance reads one model, in a single call of the method `read`.
    """

    def __init__(self, layout: Layout, reading: Reading, doubts: Doubts) -> None:
        self._layout = layout
        self._doubts = doubts
        self._remarks = remarks = Remarks.of_model([layout.objective, *layout.statements])
        self._objective, self._remark = remarks.parted(layout.objective, 0)
        self._has_end = any(
            is_section(each) and each[0].word == "end" for each in layout.statements
        )
        unlisted = without_numbers(
            without_bullets(layout.statements, doubts), remarks, self._has_end, doubts
        )
        self._statements = [
            labelled(each, place, remarks, doubts) for place, each in enumerate(unlisted, 1)
        ]
        self._all_tokens = [self._objective, *(each.tokens for each in self._statements)]
        self._draft = Draft(reading)
        self._bounds = StatedBounds(reading, doubts)
        self._families = Families(self._all_tokens, self._draft.columns, reading.limits, doubts)
        self._interpreter = Interpreter(self._bounds, self._families, doubts)
        self._section = ""

    def read(self, source: str) -> Problem:
        draft, bounds, doubts = self._draft, self._bounds, self._doubts
        self._families.admit(self._all_tokens)
        self._refuse_units()
        offset = self._read_objective()
        self._read_statements()
        self._question_negative_values(source)
        draft.warnings += bounds.settle(draft.columns)
        self._question_objective_sign()
        draft.lower, draft.upper = bounds.lower, bounds.upper
        problem = draft.problem(SENSES[self._objective[0].word], offset)
        for prose, is_late in self._layout.skipped:
            check_skipped(prose, draft.columns, is_late, doubts)
        self._interpreter.question_loose_words(problem, draft.upper)
        return with_warnings(problem, doubts.warnings(), first=True)

    def _question_negative_values(self, source: str) -> None:
        """Warn about bounds such as `x >= -5` or `x <= 0`, which let a variable be negative.

        This reader lets such a bound replace the default lower bound of zero. Some other formats
        would treat it as an extra constraint, and keep the variable non-negative. So the warning is
        given only if the model's text, `source`, resembles one of those formats: CPLEX LP, LINGO or
        lp_solve.
        """
        lines = self._interpreter.at_most_zero
        if self._has_end or is_lingo(source):
            lines = lines + self._interpreter.below_zero
        elif kinds_of(self._objective[:2]) != "N:" or ";" not in source:  # unlike lp_solve's
            lines = []
        for line in lines:
            self._doubts.add(line, _BELOW_ZERO)

    def _question_objective_sign(self) -> None:
        """Warn if the objective is a single variable that a constraint defines.

        An example is `max z` with the constraint `z = 3x - y`. Like any variable, z is non-negative
        by default, which is rarely intended.
        """
        name = self._objective[-1].text
        if len(self._objective) > 2 or name in self._bounds.lower:
            return
        for tokens in self._all_tokens[1:]:
            if tokens[0].text == name and re.match("Nr[^,]*N", kinds_of(tokens)):
                self._doubts.add(tokens[0].line, f"{quote(name)} is at least zero unless `free`.")

    def _refuse_units(self) -> None:
        """Refuse a unit such as the `hours` in `<= 40 hours`, unless it is a variable elsewhere."""
        words = [word for tokens in self._all_tokens[1:] for word in possible_units(tokens)]
        uses = Counter(name for tokens in self._all_tokens for name in names_of(tokens))
        uses.subtract(names_of(words))
        for word in words:
            if not uses[word.text]:
                raise line_error(word.line, unit_complaint(word.text))

    def _read_objective(self) -> float:
        """Parse the objective, record its costs, and return its constant term."""
        tokens, variables = self._objective, self._remarks.variables or ()
        heading = _OBJECTIVE_NAME.match(kinds_of(tokens), 1)
        assert heading is not None
        for token in tokens[1 : heading.end()]:
            if token.kind == "r" and token.text != "=":
                raise token.unexpected("an objective, and then a new line")
        if {SENSES.get(token.word) for token in tokens[: heading.end()]} >= {"min", "max"}:
            raise line_error(tokens[0].line, "an objective is minimised or maximised, but not both")
        body = tokens[heading.end() :]
        refuse_unknown(tokens[heading.start(2) :] if heading[3] == "" else body, variables)
        body = with_numbers_settled(body, variables, self._doubts)
        objective = expression_in(body) if body else Linear()
        self._draft.set_objective(objective.terms, tokens[-1].line)
        if not objective.terms:
            self._doubts.add(tokens[0].line, "the objective has no variable.")
        if (
            body[1:]
            and body[0].text == "-"
            and body[1].follows_blank
            and body[0].line > tokens[0].line
        ):
            self._doubts.add(body[0].line, MINUS_SIGNS)
        if self._remark:
            check_remark(self._remark, variables, self._doubts)
        for token in loose_words_of_objective(body):
            self._interpreter.loose_words[token.text].append(token.line)
        # In `max z = 5x + 3z` it is a variable too, but in a row it could be either.
        in_rows = {name for each in self._statements for name in names_of(each.tokens)}
        elsewhere = in_rows - objective.terms.keys() if heading[3] else in_rows | {*objective.terms}
        if heading[2] and (name := tokens[heading.start(2)]).text in elsewhere:
            message = f"{quote(name.text)} names the objective, so it is no variable"
            raise line_error(name.line, message)
        if heading[1] and (label := tokens[heading.end(1) - 1]).text in elsewhere - {
            *objective.terms
        }:
            message = "names the objective, but in a constraint it is one more variable."
            self._doubts.add(label.line, f"{quote(label.text)} {message}")
        return objective.constant

    def _read_statements(self) -> None:
        """Read the constraints, bounds and declarations that follow the objective."""
        about_all = []  # read last, since `all` includes variables that appear later
        for statement in self._statements:
            if self._families.is_about_all(statement.tokens):
                about_all.append(statement)
            else:
                self._read_statement(statement)
        self._section = ""
        for statement in about_all:
            self._read_statement(statement)

    def _read_statement(self, statement: Statement) -> None:
        tokens, kinds = statement.tokens, kinds_of(statement.tokens)
        if self._section == "end":
            self._read_after_end(tokens)
        elif is_section(tokens):
            self._section = SECTIONS[tokens[0].word]
            if self._section in ("integer", "binary") and statement is self._statements[-1]:
                self._bounds.declare(self._section, list(self._draft.columns), tokens[0].line)
        elif kinds.endswith(":"):
            raise line_error(tokens[-1].line, "a name needs a constraint after it")
        elif self._section in ("integer", "binary") and set(kinds) <= {"N", ","}:
            self._bounds.declare(self._section, names_of(tokens), tokens[0].line)
        else:
            for terms, sides, line in self._interpreter.rows_of(
                statement, self._section == "bounds"
            ):
                self._draft.add_row(statement.name, terms, sides, line)

    def _read_after_end(self, tokens: Tokens) -> None:
        word, line = tokens[0].word, tokens[0].line
        is_bound = word in ("sub", "slb")
        if word not in _AFTER_END or not re.fullmatch(
            "NNs?#" if is_bound else "NN", kinds_of(tokens)
        ):
            raise tokens[0].unexpected("nothing after End")
        if is_bound:
            value, span = expression_in(tokens[2:]).constant, (tokens[2].start, tokens[-1].end)
            side = Side("<" if word == "sub" else ">", value, span)
            self._bounds.tighten([tokens[1].text], [side], line)
        else:
            kind = "binary" if word == "int" else DECLARATIONS[word]
            self._bounds.declare(kind, [tokens[1].text], line)
