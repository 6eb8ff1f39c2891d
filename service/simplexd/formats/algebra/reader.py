"""The reader of a whole model in typed algebra."""

from __future__ import annotations

import re

from simplexd.formats.algebra.doubts import refuse_units, with_exponents_settled
from simplexd.formats.algebra.expressions import Linear, expression_in
from simplexd.formats.algebra.families import Families
from simplexd.formats.algebra.labels import Statement, labelled, without_bullets, without_numbers
from simplexd.formats.algebra.meaning import Interpreter
from simplexd.formats.algebra.pasted import plain_text
from simplexd.formats.algebra.remarks import Remarks
from simplexd.formats.algebra.signs import StatedBounds
from simplexd.formats.algebra.statements import Tokens, statements_of
from simplexd.formats.algebra.tokens import DECLARATIONS, kinds_of, tokens_of
from simplexd.formats.naming import SENSES
from simplexd.formats.slips import loose_word_warnings, with_warnings
from simplexd.formats.text.draft import Draft
from simplexd.formats.text.reading import Integrality, line_error
from simplexd.model.errors import quote
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem

_SECTIONS = {"bounds": "bounds", "bound": "bounds", "end": "end"}
_SECTIONS |= {word: kind for word, kind in DECLARATIONS.items() if kind in ("integer", "binary")}
_OBJECTIVE_NAME = re.compile(r":?([N#]*:)?(?:s?N*(N)(r|(?=#N)))?")
_AFTER_END = ("free", "gin", "int", "sub", "slb")  # LINDO's statements about one variable


def read_algebra(
    text: bytes, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    """Read UTF-8 text. Raises LineError at the first line with a fault."""
    tokens = tokens_of(plain_text(text.decode(), warnings))
    if not (statements := with_exponents_settled(statements_of(tokens), warnings)):
        raise line_error(1, "there is no model; start with `maximize` or `minimize`")
    remarks = Remarks.of_model(statements)
    objective, _ = remarks.parted(statements[0], 0)
    unlisted = without_numbers(without_bullets(statements[1:], warnings), remarks, warnings)
    constraints = [labelled(each, place, remarks) for place, each in enumerate(unlisted, 1)]
    refuse_units(objective, [each.tokens for each in constraints])
    bounds = StatedBounds(Integrality(relax_integrality, warnings))
    return _Reader(objective, constraints, Draft(limits, warnings), bounds).read()


class _Reader:
    """Enters statements in a draft, section by section. Call `read` once."""

    def __init__(
        self, objective: Tokens, constraints: list[Statement], draft: Draft, bounds: StatedBounds
    ) -> None:
        self._objective = objective
        self._constraints = constraints
        self._draft = draft
        self._bounds = bounds
        self._families = Families(objective, [each.tokens for each in constraints], draft.columns)
        self._interpreter = Interpreter(bounds, self._families, draft.warnings)
        self._section = ""

    def read(self) -> Problem:
        first, draft = self._objective, self._draft
        if (sense := SENSES.get(first[0].word)) is None:
            raise first[0].unexpected("Minimize or Maximize")
        if first[1:] and first[1].text == "=":  # as in LINGO
            first = [first[0], *first[2:]]
        heading = _OBJECTIVE_NAME.match(kinds_of(first), 1)
        assert heading is not None
        if heading[3] and first[heading.end() - 1].text != "=":
            raise first[heading.end() - 1].unexpected("an objective, and then a new line")
        body = first[heading.end() :]
        objective = expression_in(body) if body else Linear()
        draft.set_objective(objective.terms, first[-1].line)
        self._read_constraints()
        # In `max z = 5x + 3z` it is a variable too, but in a row it could be either.
        elsewhere = draft.columns.keys() - (objective.terms if heading[3] else ())
        if heading[2] and (name := first[heading.start(2)]).text in elsewhere:
            raise line_error(
                name.line, f"{quote(name.text)} names the objective, so it is no variable"
            )
        if heading[1] and (label := first[heading.end(1) - 2].text) in (
            draft.columns.keys() - objective.terms
        ):
            draft.warnings.append(
                f"{quote(label)} names the objective, but in a constraint it is one more variable."
            )
        for generic, member in list(self._families.readings.items())[:1]:
            draft.warnings.append(f"{quote(generic)} was read as {quote(member)} and its like.")
        self._bounds.settle(draft.columns, draft.warnings)
        draft.lower, draft.upper = self._bounds.lower, self._bounds.upper
        problem = draft.problem(sense, objective.constant)
        words = [word for word in self._interpreter.loose_words if word not in draft.upper]
        return with_warnings(problem, loose_word_warnings(problem, words))

    def _read_constraints(self) -> None:
        about_all = []  # which includes the variables that come after them
        for statement in self._constraints:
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
        elif tokens[0].word in _SECTIONS and kinds in ("N", "N:"):
            self._section = _SECTIONS[tokens[0].word]
            if self._section in ("integer", "binary") and statement is self._constraints[-1]:
                self._bounds.declare(self._section, list(self._draft.columns), tokens[0].line)
        elif kinds.endswith(":"):
            raise line_error(tokens[-1].line, "a name needs a constraint after it")
        elif self._section in ("integer", "binary") and set(kinds) <= {"N", ","}:
            names = [each.text for each in tokens if each.word]
            self._bounds.declare(self._section, names, tokens[0].line)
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
            sides = [("<" if word == "sub" else ">", expression_in(tokens[2:]).constant)]
            self._bounds.tighten([tokens[1].text], sides, line)
        else:
            kind = "binary" if word == "int" else DECLARATIONS[word]
            self._bounds.declare(kind, [tokens[1].text], line)
