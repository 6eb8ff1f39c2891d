"""The tokens of typed algebra."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from simplexd.formats.text.reading import LineError, decimal_comma, line_error, unsupported
from simplexd.model.errors import quote

DEEPEST_NESTING = 32

_FRACTION = "\u00bc-\u00be\u2150-\u215e"
_POWER = "\u00b2\u00b3"
_LETTER = rf"[^\W{_FRACTION}{_POWER}]"
_COMMENT = r"(?:\#|//|^\\|\\(?![a-z])|(?<!\S)!(?!=)|^(?i:title)[ ]\w(?!.*[<>=])).* | /\*(?s:.*?)\*/"
# What follows a sign condition such as `xj >= 0`: "for all j", or "(j = 1, ..., 4)".
_FOR_ALL = r"""(?:(?<=>=0)|(?<=>=[ ]0)|(?<=\u22650)|(?<=\u2265[ ]0)),?[ ]{0,9}\(?
    (?:(?:for[ ](?:all|each)|\u2200)[ ]?[ijk](?:(?:,[ ]?|[ ]and[ ])[ijk])?
      | (?:for[ ])?[ijk][ ]?=[ ]?1[ ]?,[0-9,.\u2026mn ]+)\)?\.?$"""
_TOKEN = re.compile(
    rf"""(?P<blank>{_FOR_ALL} | [\0-\t\v- \u2022]+ | {_COMMENT} | \.(?=[ \t]*$))
    | (?P<arrow>->|\u2192|\u21d2)
    | (?P<remark>(?<=[ \t])--[ \t])
    | (?P<member>\u2208[ ]?(?:[R\u211d][+\u208a]?|[Z\u2124][+\u208a]?|\{{0,[ ]?1\}}))
    | (?P<newline>\n)
    | (?P<ellipsis>\.\.\.|\u2026|\u22ef)
    | (?P<comma_number>[0-9.]*[0-9],[0-9][0-9,.]*)
    | (?P<number>[0-9]*[{_FRACTION}] | (?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?
        | \u221e | (?i:inf|infinity)(?![\w(\[.']))
    | (?P<name>(?i:s\.[ ]?t\b\.? | ^s/t:?$ | (?:max|min)\.(?=[ ]) | non-(?:nega|posi)tive\b)
        | (?!\d){_LETTER}(?:{_LETTER}|['\u2032] | \.(?=\w)
            | \((?:[\w.']|,[ ]?)+\) | \[[^][\n]+\] | \{{[\w,]+\}})*)
    | (?P<power>\^|\*\*|[{_POWER}])
    | (?P<relation><=|=<|>=|=>|==|[<>=\u2264\u2265\u2266\u2267\u2a7d\u2a7e] | \\[lg]eq?(?![a-z]))
    | (?P<mark>[-+*/(),:;\[\]{{}}\u2212\u2013\u00d7\u00b7\u22c5\u00f7] | \\(?:cdot|times))
    | (?P<other>.)""",
    re.VERBOSE | re.MULTILINE,
)
_MARKS = str.maketrans("\u2212\u2013\u00d7\u00b7\u22c5\u00f7[]{}", "--***/()()")
_SETS = {"R": "free", "R+": "nonnegative", "Z": "integer", "Z+": "integer"}
_HINTS = {
    "%": "write a share as a decimal, such as 0.05; a comment starts with #",
    **dict.fromkeys("$\u20ac\u00a3", "leave the currency out"),
    "\\": "of LaTeX only \\le, \\ge, \\cdot and \\times are read; a comment starts with #",
    "-- ": "a comment starts with #",
}


class Token(NamedTuple):
    """`kind` is one character: N a name, # a number, r a relation, s a sign, E an ellipsis, A an
    arrow, a line end, or the mark itself. A relation's `text` is `<`, `>` or `=`.
    """

    kind: str
    text: str
    line: int
    follows_blank: bool

    @property
    def word(self) -> str:
        """A name as it is compared with keywords."""
        return self.text.lower().replace(" ", "").rstrip(".") if self.kind == "N" else ""

    def value(self) -> float:
        if unicodedata.category(self.text[-1]) == "No":
            return float(self.text[:-1] or 0) + unicodedata.numeric(self.text[-1])
        return float(self.text.replace("\u221e", "inf"))

    def unexpected(self, wanted: str) -> LineError:
        shown = self.text + "=" * (self.kind == "r" and self.text != "=")
        return line_error(self.line, f"expected {wanted}, not {quote(shown)}")


def kinds_of(tokens: Sequence[Token]) -> str:
    """The tokens' kinds as one string, so that a pattern can be matched against them."""
    return "".join(token.kind for token in tokens)


def tokens_of(text: str) -> Iterator[Token]:
    """The tokens of a text, without its comments. Raises LineError at a character that is none."""
    line, depth, follows_blank = 1, 0, True
    if "/*" in text.rpartition("*/")[2].partition("#")[0]:  # each would search the rest in vain
        raise line_error(text.count("\n", 0, text.rindex("/*")) + 1, "a /* comment has no */")
    for match in _TOKEN.finditer(text):
        group, found = match.lastgroup, match[0]
        if group != "blank":
            token = Token(*_classified(group, found, line), line, follows_blank)
            depth = max(depth + (token.kind == "(") - (token.kind == ")"), 0)
            if depth > DEEPEST_NESTING:
                raise line_error(line, f"brackets may be nested {DEEPEST_NESTING} deep at most")
            yield token
        follows_blank = group in ("blank", "newline")
        line += found.count("\n")


def _classified(group: str | None, found: str, line: int) -> tuple[str, str]:
    if group == "name":  # so that x with a subscript 1, or in italics, is x1
        return "N", unicodedata.normalize("NFKC", found).replace(", ", ",")
    if group == "number":
        return "#", found
    if group == "relation":
        is_less = any(each in found for each in "<l\u2264\u2266\u2a7d")
        return "r", "=" if not found.strip("=") else "<" if is_less else ">"
    if group in ("mark", "newline"):
        mark = found.translate(_MARKS) if len(found) == 1 else "*"
        return "s" if mark in "+-" else mark, mark
    if group in ("ellipsis", "arrow"):
        return group[0].upper(), found
    if group == "member":
        kind = unicodedata.normalize("NFKC", found[1:]).strip()
        return "N", _SETS.get(kind, "binary")
    if group == "comma_number":
        raise decimal_comma(found, line)
    if group == "power":
        raise unsupported("a power", line)
    hint = f"; {_HINTS[found]}" if found in _HINTS else ""
    raise line_error(line, f"{quote(found.strip())} has no meaning here{hint}")
