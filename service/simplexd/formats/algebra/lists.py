"""Splitting a statement of a hand-typed model at its commas.

A comma may separate the variables of a list, as in `x, y >= 0`, or two relations, as in
`x <= 4, y <= 3`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from simplexd.formats.algebra.symbols import DECLARATIONS, FILLERS
from simplexd.formats.algebra.tokens import Doubts, Token, Tokens, kinds_of, names_of
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

# A pattern of token kinds: a list of names, with a bound before it, after it, or both.
_LIST = re.compile(r"(s?#(?:/#)?r)?(N(?:(?:,|,?E,?)N)+)(rs?#(?:/#)?)?(?=,|$)")
_FINISHED = re.compile(r"rs?#(?=[Ns#][^,r]*r|(N(?:,N)++r))")
_BRACKETED_LIST = re.compile(r"(?<![^,])\(N(?:(?:,|,?E,?)N)++\)(?=r|N(?:,|$))")
_PARTED = "a number after a relation was read as its end, and the rest of the line as another."
_CHAINED = "several relations were read as one chain; part constraints with a comma."
_DECLARED = re.compile(r"N[N,E]*(?=,|$)")


def pieces_of(statement: Tokens, doubts: Doubts) -> Iterator[tuple[Tokens, Tokens]]:
    """Split a statement into its comma-separated relations and declarations.

    Yields a pair (tokens, variables) for each. Usually `tokens` is the whole relation or
    declaration, and `variables` is empty.

    The exception is a bound that several variables share, such as `x, y >= 0`. Then `tokens` is the
    bound on the first variable, `x >= 0`, and `variables` is the whole list, `x, y`.
    """
    tokens = list(_with_commas(_parted_at_blanks(_without_brackets(statement), doubts)))
    for middle in re.finditer("r([^r,]++)(?=r)", kinds_of(tokens)):
        for sign, following in pairwise(tokens[middle.start(1) + 1 : middle.end(1)]):
            if sign.kind == "s" and sign.follows_blank and not following.follows_blank:
                doubts.add(sign.line, _CHAINED)  # as in `x <= y  -x <= 2`
    kinds, start = kinds_of(tokens), 0
    unrelated_end = 0  # of a list that has no relation, whose tail need not be tried again
    while start < len(tokens):
        listed = _LIST.match(kinds, start) if start >= unrelated_end else None
        if listed and not (listed[1] or listed[3]):
            unrelated_end = listed.end()
        if listed and _shares_a_bound(listed, tokens):
            first, last = listed.span(2)
            end = listed.end()
            if listed[1] and listed[3] and listed[2] == "N,N":
                names = " and ".join(map(quote, names_of(tokens[first:last])))
                doubts.add(tokens[first].line, f"both {names} were given both bounds.")
            yield tokens[start : first + 1] + tokens[last:end], tokens[first:last]
        else:
            end = _end_of_piece(tokens, kinds, start)
            if end == start:
                raise tokens[start].unexpected("a constraint")
            yield tokens[start:end], []
        start = end + 1


def _without_brackets(statement: Tokens) -> Tokens:
    """Remove the brackets round a list of variables, so `(x1, x2) >= 0` becomes `x1, x2 >= 0`."""
    lists = _BRACKETED_LIST.finditer(kinds_of(statement))
    brackets = {place for listed in lists for place in (listed.start(), listed.end() - 1)}
    return [token for place, token in enumerate(statement) if place not in brackets]


def _parted_at_blanks(statement: Tokens, doubts: Doubts) -> Iterator[Token]:
    """Insert a comma between relations that only blanks separate, as in `x <= 4  y <= 3`."""
    kinds, start, seen = kinds_of(statement), 0, 0
    names: set[str] = set()  # of the current relation
    for finished in _FINISHED.finditer(kinds):
        side, first, second = statement[finished.end() - 1 : finished.end() + 2]
        if (comma := kinds.rfind(",", seen, finished.start())) >= 0:
            names, seen = set(), comma
        names.update(names_of(statement[seen : finished.start()]))
        seen = finished.end()
        if not (names and first.follows_blank) or first.word == "and":
            continue
        if finished[1] and not (start or first.text in names):
            continue  # as in `x <= 2 y, z >= 0`
        is_subtraction = first.kind == "s" and second.follows_blank
        if not is_subtraction:
            yield from (*statement[start : finished.end()], first.as_mark(","))
            start, names = finished.end(), set()
        if is_subtraction or first.kind == "s" or side.value():
            doubts.add(first.line, _CHAINED if is_subtraction else _PARTED)
    yield from statement[start:]


def _with_commas(statement: Iterable[Token]) -> Iterator[Token]:
    """Yield a statement's tokens, rewritten so that commas separate its parts.

    The word `and` becomes a comma. A comma is inserted between a bound and a declaration, so
    `x >= 0 integer` becomes `x >= 0, integer`. A `where` or `with` after a comma is dropped.
    """
    before = ""  # the last few kinds
    for token in statement:
        is_after_a_comma = before.endswith(",")
        if token.word == "and" or (is_after_a_comma and token.word in ("where", "with")):
            yield from () if is_after_a_comma else (token.as_mark(","),)
        else:
            is_apart = token.word in DECLARATIONS and before.endswith(("r#", "rs#"))
            yield from (token.as_mark(","), token) if is_apart else (token,)
        before = before[-2:] + token.kind


def _shares_a_bound(listed: re.Match[str], tokens: Tokens) -> bool:
    relations = {token.text for token in tokens[slice(*listed.span())] if token.kind == "r"}
    return len(relations) == 1 and not (listed[1] and listed[3] and "=" in relations)


def _end_of_piece(tokens: Tokens, kinds: str, start: int) -> int:
    """Return the end index of the relation or declaration that begins at `tokens[start]`.

    A relation such as `x <= 4` ends at the next comma. A declaration such as `x, y free` or
    `free x, y` does not end at the commas within its list of variables.

    `kinds` has one character per token, which gives the token's kind, such as N for a name.
    """
    if kinds.startswith("NN", start) and tokens[start].word in DECLARATIONS:
        if declared := _DECLARED.match(kinds, start):
            return declared.end()
    else:
        place = start
        while kinds[place : place + 1] in ("N", ",", "E") and kinds[start] == "N":
            if tokens[place].word in DECLARATIONS:
                start = place
                break
            place += 1
    end = kinds.find(",", start)
    return len(kinds) if end < 0 else end


def is_nonnegativity(tokens: Tokens) -> bool:
    """Whether the tokens are just a non-negativity condition, such as `x, y >= 0` or `0 <= x`."""
    kinds = kinds_of(tokens).removesuffix("Q")
    if re.fullmatch("N[N,E]*r#", kinds):
        return tokens[len(kinds) - 2].text == ">" and not tokens[len(kinds) - 1].value()
    return kinds == "#rN" and tokens[1].text == "<" and not tokens[0].value()


def declaration_in(piece: Tokens) -> tuple[str, Tokens] | None:
    """Parse a declaration such as `x, y free`, or return None if the tokens are not one.

    Returns the declared type, such as "free" or "integer", and the tokens of the list of variables,
    which may be empty.
    """
    kinds = {DECLARATIONS[token.word] for token in piece if token.word in DECLARATIONS}
    if not kinds or not set(kinds_of(piece)) <= set("N,E"):
        return None
    if len(kinds) > 1:
        kinds -= {"continuous"}
    if kinds in ({"nonnegative", "integer"}, {"real", "free"}):
        kinds -= {"nonnegative", "real"}
    if len(kinds) > 1:
        raise line_error(piece[0].line, "give each kind of variable a line of its own")
    return kinds.pop(), [token for token in piece if token.word not in (*DECLARATIONS, *FILLERS)]
