"""Grouping the lines of a hand-typed model into its objective, its statements and prose to skip."""

from __future__ import annotations

import re
from collections.abc import Iterator

from simplexd.formats.algebra.families import with_quantifier
from simplexd.formats.algebra.objective import awaits_its_sum, from_its_sense, is_title
from simplexd.formats.algebra.prose import is_prose
from simplexd.formats.algebra.symbols import DECLARATIONS, SURE_DECLARATIONS
from simplexd.formats.algebra.tokens import Doubts, Tokens, as_written, kinds_of, names_of
from simplexd.formats.naming import UNFINISHED_ROW, WRAPPED_ROW
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

SECTIONS = {"bounds": "bounds", "bound": "bounds", "end": "end"}
SECTIONS |= {word: kind for word, kind in DECLARATIONS.items() if kind in ("integer", "binary")}

_HEADING = re.compile(
    r"(subject(ed)? to|sub to|such that|s[./]?t:?)"
    r"( the)?( following)?( constraints?| restrictions?)? "
    r"|(constraints|restrictions) "
)
# A pattern of token kinds: only names, perhaps after a bullet or a number and before a remark.
_OF_NAMES = re.compile(r"[s*]?(#\)?|\(#\))?[N,E():]*([N)Q,]|\([N#]+\),?)")
# As `1 <= x + y`, which may yet get a second side.
_RANGE_SO_FAR = re.compile(r"([^r]*[:)]|#)?s?#r[^r,]+")
_AFTER_A_FACTOR = ("st ", "constraints ", "restrictions ")  # where these are variables
_LONGEST_HEADING = 5
_NEARBY = 200  # tokens or lines that are looked at round a line, so that time stays linear
_JOINERS = ("and", "where", "with")
_LOOSE_TERMS = "these terms may end the constraint above or begin the next; join them to their own"


class Layout:
    """Splits the tokens of a hand-typed model into its objective, other statements and prose.

    The results are in three attributes. `objective` holds the objective's tokens, starting with min
    or max, and is empty if there is no objective.

    `statements` holds a list of tokens for each later statement. Continuation lines have been
    joined, and headings such as `subject to` removed.

    `skipped` holds a pair for each line of prose: the line's tokens, and whether the line comes
    after the objective.
    """

    def __init__(self, tokens: Tokens, doubts: Doubts) -> None:
        self.skipped: list[tuple[Tokens, bool]] = []
        self._doubts = doubts
        self._lines = list(_lines_of(tokens))
        self._statements: list[Tokens] = []
        self._is_open = self._has_relation = self._has_heading = False
        self._is_past_prose = self._has_semicolons = False
        for place in range(self._find_objective(), len(self._lines)):
            self._take(place)
        self.objective, *rest = self._statements or [[]]
        self.objective = self.objective[: -1 if kinds_of(self.objective[-1:]) == "," else None]
        self.statements = [each for each in map(_without_joiners, rest) if each]

    def _find_objective(self) -> int:
        """Skip the prose before the objective, and return the index of the objective's line.

        If there is no objective, the result is the number of lines.
        """
        found: tuple[int, Tokens] | None = None
        for place, (line, _) in enumerate(self._lines):
            is_a_row = found is not None and any(token.text in "<>" for token in line)
            if not is_a_row and (objective := from_its_sense(line)):
                found = place, objective
                if not is_title(objective):
                    break
            elif not is_prose(line):
                if found is None and any(from_its_sense(later) for later, _ in self._lines):
                    raise line[0].unexpected("Minimize or Maximize before the rest of the model")
                break
        if found is None:
            return len(self._lines)
        place, objective = found
        self.skipped = [(line, False) for line, _ in self._lines[:place]]
        (first, *_), is_closed = self._lines[place]
        if first.kind == "s":
            self._doubts.add(first.line, "the sign before the objective was read as a bullet.")
        self._lines[place] = objective, is_closed
        return place

    def _take(self, place: int) -> None:
        line, is_closed = self._lines[place]
        if not self._has_heading and (cut := self._heading_in(line)):
            self._has_heading = True
            if cut[0]:
                self._add(line[: cut[0]], place)
            line, self._is_open = line[cut[1] :], False
        if line:
            self._add(line, place)
        if is_closed:
            self._is_open, self._has_semicolons = False, True

    def _add(self, line: Tokens, place: int) -> None:
        kinds, last = kinds_of(line), self._statements[-1] if self._statements else []
        is_under_a_name = self._is_open and len(self._statements) > 1 and last[-1].kind == ":"
        if is_under_a_name and (":" in kinds or self._is_prose(line, place)):
            self.skipped.append((self._statements.pop(), True))  # which was a heading after all
            self._is_open = False
        if last and (kinds == "Q" or (self._is_open and self._goes_on(last, line, place))):
            self._statements[-1] += line
            self._has_relation |= "r" in kinds
        elif last and self._is_prose(line, place):
            self.skipped.append((line, True))
            self._is_open = False
        else:
            self._is_past_prose |= is_section(line) and SECTIONS[line[0].word] != "bounds"
            self._statements.append(line)
            self._has_relation = "r" in kinds
            self._is_open = not (is_section(line) or (last and _declares(line)))

    def _is_prose(self, line: Tokens, place: int) -> bool:
        """Whether a line after the objective is prose to skip, and not the start of a statement."""
        kinds = kinds_of(line)
        if self._is_past_prose or is_section(line) or kinds.endswith(":") or not is_prose(line):
            return False
        if _declares(line) or line[-1].word in _JOINERS or kinds[-1] in "s*/(,":
            return False
        following = kinds_of(self._lines[place + 1][0][:1]) if place + 1 < len(self._lines) else ""
        return "NN" in kinds or (kinds == "N" and following not in ("s", "r"))

    def _heading_in(self, line: Tokens) -> tuple[int, int] | None:
        """Return the start and end index of a heading such as `subject to` in a line, or None.

        After an operator, a word such as `st` is a variable and not a heading.
        """
        is_in_objective = not self._statements or (len(self._statements) == 1 and self._is_open)
        for start in range(0 if self._statements else 1, len(line) if is_in_objective else 1):
            previous = line[start - 1].kind if start else ""
            if not line[start].word or (previous and previous in "sr*/("):
                continue
            words = "".join(f"{each.word} " for each in line[start : start + _LONGEST_HEADING])
            if (heading := _HEADING.match(words)) and not (
                previous == "#" and heading[0] in _AFTER_A_FACTOR
            ):
                end = start + heading[0].count(" ")
                following = kinds_of(line[end : end + 1])
                if following != "r":
                    is_abbreviated = as_written(line[end : end + 3]) == "(s.t.)"
                    return start - (previous == ","), end + (following == ":") + 3 * is_abbreviated
        return None

    def _goes_on(self, last: Tokens, line: Tokens, place: int) -> bool:
        """Whether `line` continues the previous statement, `last`. Raises if that is ambiguous."""
        kinds, ending, is_objective = kinds_of(line), last[-1].kind, len(self._statements) == 1
        if ending == ":" or (is_objective and awaits_its_sum(last, line)):
            return not is_section(line)
        has_its_own = "r" in kinds and (self._has_relation or is_objective)
        if ending in "sr*/(" or (ending == "," and not (self._has_relation or is_objective)):
            if _cannot_finish(last, line, is_objective):
                message = f"something is missing after {quote(last[-1].shown())}"
                raise line_error(last[-1].line, message)
            return True
        if self._has_relation and _RANGE_SO_FAR.fullmatch(kinds_of(last[-_NEARBY:])):
            if kinds[0] == "r" or (line[0].text == "+" and has_its_own):
                return True
            if has_its_own and line[0].text == "-" and line[0].column > last[0].column:
                self._doubts.add(
                    line[0].line, "this is a row of its own, and does not end the last."
                )
        if kinds[0] not in "sr/)" or has_its_own or ":" in kinds or _declares(line):
            return False
        if self._has_relation and not is_objective:
            if kinds[0] == "s" and "NN" not in kinds:
                raise line_error(line[0].line, _LOOSE_TERMS)
            return False
        if kinds[0] == "s":
            self._question_wrap(last, line, place)
        return True

    def _question_wrap(self, last: Tokens, line: Tokens, place: int) -> None:
        """Check a line that starts with + or - before joining it to the previous statement.

        Such a line may have been meant as a new row. This raises if that is likely, and adds a
        warning if it is only possible. `last` is the previous statement, and `place` is the index
        of `line` among the model's lines.
        """
        is_objective = len(self._statements) == 1
        if is_objective and self._has_heading_from(place):
            return
        start = kinds_of(last[:_NEARBY]).find(":") + 1
        is_minus, where = line[0].text == "-", line[0].line if is_objective else last[-1].line
        is_spaced = any(token.follows_blank for token in line[1:2])
        is_set_apart = start or is_spaced or line[0].column > last[0].column
        has_its_variables = not set(names_of(last[max(start, len(last) - _NEARBY) :])).isdisjoint(
            names_of(line)
        )
        if not self._has_semicolons and (has_its_variables or (is_minus and not is_set_apart)):
            raise line_error(where, UNFINISHED_ROW)
        if has_its_variables or (is_minus and not self._has_semicolons):
            self._doubts.add(where, WRAPPED_ROW)

    def _has_heading_from(self, place: int) -> bool:
        """Whether a heading such as `subject to` comes before the next constraint.

        Only a few lines are searched, starting with the line at index `place`. Any line with a <=,
        >= or = is taken to be a constraint. The result is also true if the heading shares a line
        with that constraint, as in `subject to x <= 4`.
        """
        for line, _ in self._lines[place : place + _NEARBY]:
            if self._heading_in(line) or "r" in kinds_of(line):
                return self._heading_in(line) is not None
        return False


def is_section(line: Tokens) -> bool:
    """Whether a line consists only of a section keyword, such as `Bounds` or `End`."""
    return line[0].word in SECTIONS and kinds_of(line) in ("N", "N:")


def _lines_of(tokens: Tokens) -> Iterator[tuple[Tokens, bool]]:
    """Split tokens at line ends and semicolons; yield each part and whether a semicolon ends it."""
    for whole in re.finditer("[^\n]+", kinds_of(tokens)):
        line = with_quantifier(tokens[slice(*whole.span())])
        for part in re.finditer("([^;]*)(;|$)", kinds_of(line)):
            if part[1]:
                yield line[slice(*part.span(1))], bool(part[2])


def _cannot_finish(unfinished: Tokens, line: Tokens, is_objective: bool) -> bool:
    """Whether `line` cannot be the continuation of a statement that ends in an operator.

    `unfinished` is that statement, such as `x + y +`. The next line normally continues it. But
    `line` cannot do so if, for example, it has a label such as `c2:` or is a section keyword such
    as `Bounds`.

    `is_objective` is true if `unfinished` is the objective.
    """
    kinds, clause = kinds_of(line), kinds_of(unfinished[-_NEARBY:]).rpartition(",")[2]
    if ":" in kinds or is_section(line) or (clause and _declares(line)):
        return True
    is_a_range = _RANGE_SO_FAR.fullmatch(clause) is not None
    has_two_relations = "r" in kinds and (is_objective or ("r" in clause and not is_a_range))
    return has_two_relations and not re.match("s?#,", kinds)


def _declares(line: Tokens) -> bool:
    """Whether a line declares a variable's type or bound by a keyword, as `x free` does.

    Another example is `SUB x 4`, which gives x an upper bound of 4 in the LINDO language.
    """
    kinds = kinds_of(line)
    if line[0].word in ("sub", "slb") and kinds[:3] in ("NN#", "NNs"):
        return True
    if any(token.word in SURE_DECLARATIONS for token in line) and "r" not in kinds:
        return not kinds.endswith(":")
    return bool(_OF_NAMES.fullmatch(kinds)) and any(token.word in DECLARATIONS for token in line)


def _without_joiners(statement: Tokens) -> Tokens:
    """Remove a leading comma, `and`, `where` or `with`, and a trailing comma or `and`."""
    if statement[0].kind == ",":
        statement = statement[1:]
    elif statement[0].word in _JOINERS and kinds_of(statement[1:2]) not in ("s", "r"):
        statement = statement[1 + (kinds_of(statement[1:2]) == ":") :]
    if statement and statement[-1].word == "and":
        statement = statement[:-1]
    return statement[:-1] if statement and statement[-1].kind == "," else statement
