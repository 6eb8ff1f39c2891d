"""The reader of typed algebra: what each statement means for the model."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from simplexd.formats.algebra.doubts import (
    possible_units,
    refuse_exponents,
    refuse_units,
    uses_of,
    with_exponents_settled,
    without_remark,
)
from simplexd.formats.algebra.expressions import Linear, expression_in, rows_in
from simplexd.formats.algebra.labels import named, refuse_factors_as_names, without_numbers
from simplexd.formats.algebra.lists import DECLARATIONS, declaration_in, pieces_of
from simplexd.formats.algebra.statements import Tokens, statements_of
from simplexd.formats.algebra.tokens import kinds_of, tokens_of
from simplexd.formats.naming import SENSES
from simplexd.formats.text.draft import Draft, Sides, bounds_from
from simplexd.formats.text.reading import MIRRORED, Integrality, line_error
from simplexd.model.errors import quote
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem

_SECTIONS = {"bounds": "bounds", "bound": "bounds", "end": "end"}
_SECTIONS |= {word: kind for word, kind in DECLARATIONS.items() if kind in ("integer", "binary")}
_OBJECTIVE_NAME = re.compile(r":?([N#]*:)?(?:s?N*(N)r)?")
_AFTER_END = ("free", "gin", "int", "sub", "slb")  # LINDO's statements about one variable
_ANY_OF_A_FAMILY = re.compile(r"(.+?)_?(?:[ijk]|ij)")
_MOST_LISTED = 1_000_000  # names that all the lists together may stand for


def read_algebra(
    text: bytes, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    """Read UTF-8 text. Raises LineError at the first line with a fault."""
    statements = with_exponents_settled(statements_of(tokens_of(text.decode())), warnings)
    if not statements:
        raise line_error(1, "there is no model; start with `maximize` or `minimize`")
    uses = uses_of(statements)
    refuse_units(statements, uses)
    objective = without_remark(statements[0], uses)
    refuse_factors_as_names(statements[1:], uses)
    reader = _Reader(Draft(limits, warnings), Integrality(relax_integrality, warnings), uses)
    return reader.read(objective, list(without_numbers(statements, warnings)))


def read_expression(text: str) -> Linear:
    """Read one linear expression by itself."""
    return expression_in(_alone(text))


class TypedRow(NamedTuple):
    """A constraint by itself. Its `possible_units` are among its terms, for the model to judge."""

    name: str | None
    terms: dict[str, float]
    bounds: tuple[float, float]
    possible_units: list[str]


def read_constraint(text: str) -> TypedRow:
    """Read one constraint by itself."""
    name, tokens = named(_alone(text))
    (terms, sides), *others = rows_in(tokens)
    if others:
        raise line_error(1, "this states several constraints; give each by itself")
    units = [word.text for word in possible_units(tokens)]
    return TypedRow(name, terms, bounds_from(sides, 1), units)


def _alone(text: str) -> Tokens:
    if not (tokens := [token for token in tokens_of(text) if token.kind != "\n"]):
        raise line_error(1, "it is empty")
    refuse_exponents(tokens)
    refuse_factors_as_names([tokens], Counter())
    return tokens


class _Reader:
    """Enters statements in a draft. Call `read` once."""

    def __init__(self, draft: Draft, integrality: Integrality, uses: Counter[str]) -> None:
        self._uses = uses
        self._listed = 0
        self._draft = draft
        self._integrality = integrality
        self._section = ""
        self._free: dict[str, None] = {}

    def read(self, first: Tokens, rest: list[Tokens]) -> Problem:
        if (sense := SENSES.get(first[0].word)) is None:
            raise first[0].unexpected("Minimize or Maximize")
        heading = _OBJECTIVE_NAME.match(kinds_of(first), 1)
        assert heading is not None
        if heading[2] and first[heading.end() - 1].text != "=":
            raise first[heading.end() - 1].unexpected("an objective, and then a new line")
        body = first[heading.end() :]
        objective = expression_in(body) if body else Linear()
        self._draft.set_objective(objective.terms, first[-1].line)
        for statement in rest:
            if not self._is_about_all(statement):
                self._read_statement(statement)
        self._section = ""
        for statement in rest:  # which are about variables that may come after them
            if self._is_about_all(statement):
                self._read_statement(statement)
        if heading[2] and (name := first[heading.start(2)]).text in self._draft.columns:
            raise line_error(
                name.line, f"{quote(name.text)} names the objective, so it is no variable"
            )
        if (
            heading[1]
            and (label := first[heading.end(1) - 2].text)
            in self._draft.columns.keys() - objective.terms
        ):
            self._draft.warnings.append(
                f"{quote(label)} names the objective, but in a constraint it is one more variable."
            )
        self._settle_signs()
        return self._draft.problem(sense, objective.constant)

    def _is_about_all(self, statement: Tokens) -> bool:
        """Whether a first word `all` means every variable, and is no name of one or of a row."""
        first, kinds = statement[0], kinds_of(statement)
        if first.word != "all" or ":" in kinds:
            return False
        return kinds.startswith("NN") or (kinds.startswith("Nr") and self._uses[first.text] == 1)

    def _read_statement(self, statement: Tokens) -> None:
        if self._section == "end":
            self._read_after_end(statement)
            return
        if statement[0].word in _SECTIONS and kinds_of(statement) in ("N", "N:"):
            self._section = _SECTIONS[statement[0].word]
            return
        name, statement = named(statement)
        if self._section in ("integer", "binary") and set(kinds_of(statement)) <= {"N", ","}:
            self._declare(self._section, [each.text for each in statement if each.word], statement)
            return
        names: list[str] = []
        for piece, listed in pieces_of(statement, self._draft.warnings):
            if not listed and (listed := self._family_in(piece)):
                piece = piece[kinds_of(piece).index("r") - 1 :]
                if piece[1].text == ">" and not piece[-1].value():
                    continue  # which holds anyway, of those that the model says nothing else about
            self._count(len(listed), piece)
            if declaration := declaration_in(piece):
                names = declaration[1] or names
                self._declare(declaration[0], names, piece)
                continue
            for terms, sides in rows_in(piece):
                names = listed or list(terms)
                is_bound = bool(listed) or (name is None and self._is_bound(piece, terms, sides))
                if is_bound:
                    self._bound(names, *terms.values(), sides=sides, line=piece[0].line)
                else:
                    self._draft.add_row(name, terms, sides, piece[0].line)

    def _read_after_end(self, statement: Tokens) -> None:
        word, kinds = statement[0].word, kinds_of(statement)
        is_bound = word in ("sub", "slb")
        if word not in _AFTER_END or not re.fullmatch("NNs?#" if is_bound else "NN", kinds):
            raise statement[0].unexpected("nothing after End")
        if is_bound:
            sides = [("<" if word == "sub" else ">", expression_in(statement[2:]).constant)]
            self._bound([statement[1].text], 1.0, sides=sides, line=statement[0].line)
        else:
            kind = "binary" if word == "int" else DECLARATIONS[word]
            self._declare(kind, [statement[1].text], statement)

    def _family_in(self, piece: Tokens) -> list[str]:
        """The variables that `all variables >= 0` is about, or `xj >= 0` beside x1 and x2."""
        if not re.fullmatch("N+rs?#", kinds := kinds_of(piece)):
            return []
        words = [token.word for token in piece[: kinds.index("r")]]
        if words == ["all", "variables"] or (words == ["all"] and self._uses[piece[0].text] == 1):
            return list(self._draft.columns)
        generic = _ANY_OF_A_FAMILY.fullmatch(name := piece[0].text)
        if not generic or len(words) > 1 or self._uses[name] > 1:
            return []
        self._count(len(self._uses), piece)
        member = re.compile(rf"{re.escape(generic[1])}_?[0-9]+")
        family = list(filter(member.fullmatch, self._uses))
        if family and (piece[-1].value() or piece[1].text != ">"):
            self._draft.warnings.append(
                f"{quote(name)} was read as {quote(family[0])} and its like."
            )
        return family

    def _count(self, names: int, piece: Tokens) -> None:
        self._listed += names
        if self._listed > _MOST_LISTED:
            raise line_error(piece[0].line, f"the lists stand for over {_MOST_LISTED:,} names")

    def _is_bound(self, piece: Tokens, terms: dict[str, float], sides: Sides) -> bool:
        """Whether a relation on one variable is a bound, and not a row.

        A sign condition is, and so is whatever must lift the usual bound of zero to mean anything.
        """
        if len(terms) != 1 or kinds_of(piece).count("N") != 1 or 0.0 in terms.values():
            return False
        lower, upper = _on_variable(*terms.values(), sides=sides, line=piece[0].line)
        is_plain = list(terms.values()) == [1.0] and lower != upper
        is_sign = is_plain and (len(sides) == 2 or upper <= 0 or (lower <= 0 and upper == inf))
        return is_sign or self._section == "bounds"

    def _bound(self, names: list[str], factor: float, *, sides: Sides, line: int) -> None:
        """Tighten these variables' bounds."""
        lower, upper = _on_variable(factor, sides=sides, line=line)
        draft = self._draft
        for name in names:
            if lower > -inf or any(value == -inf for _, value in sides):
                draft.lower[name] = max(draft.lower.get(name, -inf), lower)
            draft.upper[name] = min(draft.upper.get(name, inf), upper)

    def _declare(self, kind: str, names: list[str], statement: Tokens) -> None:
        line = statement[0].line
        names = names or list(self._draft.columns)
        self._count(len(names), statement)
        if kind in ("integer", "binary") and names:
            self._integrality.note(names[0], line)
        if kind == "free":
            self._free |= dict.fromkeys(names)
        elif kind != "integer":
            sides = {"nonnegative": [(">", 0.0)], "nonpositive": [("<", 0.0)]}
            self._bound(names, 1.0, sides=sides.get(kind, [(">", 0.0), ("<", 1.0)]), line=line)

    def _settle_signs(self) -> None:
        """Lift the usual bound of zero from free variables, and from those kept at or below it."""
        draft = self._draft
        negative = list(self._negative())
        for name in (*self._free, *negative):
            draft.lower.setdefault(name, -inf)
        if negative:
            draft.warnings.append(
                f"{quote(negative[0])} is at most {draft.upper[negative[0]]:g}, "
                "so it was given no lower bound."
            )

    def _negative(self) -> Iterator[str]:
        for name, upper in self._draft.upper.items():
            if upper <= 0 and name not in self._draft.lower and name not in self._free:
                yield name


def _on_variable(factor: float, *, sides: Sides, line: int) -> tuple[float, float]:
    """The bounds on a variable, given those on a multiple of it."""
    divided = [(MIRRORED[each] if factor < 0 else each, value / factor) for each, value in sides]
    return bounds_from(divided, line)
