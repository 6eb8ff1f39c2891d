"""The tokens of typed algebra."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from simplexd.formats.text.reading import LineError, decimal_comma, line_error, unsupported
from simplexd.model.errors import quote

DEEPEST_NESTING = 32
DECLARATIONS = {
    **dict.fromkeys(["free", "unrestricted", "unconstrained", "urs"], "free"),
    **dict.fromkeys(["nonnegative", "non-negative"], "nonnegative"),
    **dict.fromkeys(["nonpositive", "non-positive"], "nonpositive"),
    **dict.fromkeys(["integer", "integers", "int", "gin", "general", "generals"], "integer"),
    **dict.fromkeys(["binary", "binaries", "bin"], "binary"),
    "continuous": "continuous",
}

_FRACTION = "\u00bc-\u00be\u2150-\u215e"
_POWER = "\u00b2\u00b3"
_LETTER = rf"[^\W{_FRACTION}{_POWER}]"
COMMENT = r"(?:\#|//|^\\|\\(?![a-z])|(?<!\S)!(?!=)|^(?i:title)[ ]\w(?!.*[<>=])).* | /\*(?s:.*?)\*/"
# What ends a statement about a family such as xj: "for all j", or "(i = 1, 2; j = 1, ..., 4)".
_RANGE = r"""[ijk][ ]?=[ ]?[0-9]{1,4}
    (?:[ ]?(?:,?[ ]?(?:\.\.\.?|\u2026)[ ]?,?|,)[ ]?(?:[0-9]{1,4}|[mn]\b)){1,40}+"""
_QUANTIFIER = rf""",?[ ]{{0,9}}\(?(?<!\w)
    (?:(?:for[ ](?:all|each|every)|\u2200)[ ]?[ijk](?:(?:,[ ]?|[ ]and[ ])[ijk])?
      | (?:for[ ](?:all[ ])?|\u2200[ ]?)?{_RANGE}(?:[;, ]{{0,2}}(?:and[ ])?{_RANGE})?)
    \)?\.?(?=[ \t]{{0,40}}(?:$|\#))"""
# What leads the eye to an equation's number: "------ (1)".
_LEADER = r"(?:[-._\u2013\u2014\u2026\u22ef]{2,80}>?|[\u2014\u2192]|->)(?=[ ]{0,9}\([\w.]{1,9}\))"
_LIST_LETTER = r"^[ \t]{0,20}(?:[ivx]{1,4}|[a-h])\.(?=[ \t]+\S)"
_TOKEN = re.compile(
    rf"""(?P<quantifier>{_QUANTIFIER})
    | (?P<blank>{_LIST_LETTER} | [\0-\t\v- \u2022]+ | {COMMENT} | \.(?=[ \t]*$))
    | (?P<ellipsis>{_LEADER} | \.\.\.|\u2026|\u22ef)
    | (?P<arrow>->|\u2192|\u21d2)
    | (?P<dashes>(?<=[ \t])--(?=[ \t]) | ---)
    | (?P<kind>\u2208[ ]?(?:[R\u211d][+\u208a]?|[Z\u2124][+\u208a]?|\{{0,[ ]?1\}})
        | (?i:whole[ ]numbers?\b|u\.r\.s\b\.?) | \u2277[ ]?0)
    | (?P<unclosed>/\*)
    | (?P<newline>\n)
    | (?P<comma_number>[0-9.]*[0-9],[0-9][0-9,.]*)
    | (?P<number>[0-9]*[{_FRACTION}] | 10\^-?[0-9]{{1,3}}(?![0-9./])
        | (?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?
        | \u221e | (?i:inf|infinity)(?![\w(\[.']))
    | (?P<name>(?i:s\.[ ]?t\b\.? | ^s/t:?$ | (?:max|min|sub)\.(?=[ ])
        | non-(?:negative|negativity|positive)\b)
        | (?!\d){_LETTER}(?:{_LETTER}|['\u2032] | \.(?=\w)
            | \((?:[\w.']|,[ ]?)+\) | \[[^][\n]+\] | \{{[\w,]+\}})*)
    | (?P<power>\^|\*\*|[{_POWER}])
    | (?P<relation>[<>][ ]?=|=<|=>|==|[<>=\u2264\u2265\u2266\u2267\u2a7d\u2a7e]
        | \\[lg]e(?:q|qslant)?(?![a-z]))
    | (?P<mark>[-+*/(),:;&\[\]{{}}\u2212\u2013\u00d7\u00b7\u22c5\u00f7] | \\(?:cdot|times))
    | (?P<other>.)""",
    re.VERBOSE | re.MULTILINE,
)
_MARKS = str.maketrans("\u2212\u2013\u00d7\u00b7\u22c5\u00f7[]{}&", "--***/()(),")
# Typeset operators, and those of the Symbol font, which a PDF may give.
_GLYPHS = str.maketrans("\u2217\u2044\u2215\uf02b\uf02d\uf03d\uf0a3\uf0b3", "*//+-=\u2264\u2265")
_WIDE_OR_ITALIC = re.compile("[\uff01-\uff5e\U0001d400-\U0001d7ff]+")
_KINDS = {"r": "free", "r+": "nonnegative", "urs": "free", "0": "free", "01": "binary"}
_HINTS = {
    "%": "write a share as a decimal, such as 0.05; a comment starts with #",
    **dict.fromkeys("$\u20ac\u00a3", "leave the currency out"),
    "\u2208": "write an interval as 0 <= x <= 1",
    **dict.fromkeys(["\\", "--", "---"], "a comment starts with #"),
}


class Token(NamedTuple):
    """`kind` is one character: N a name, # a number, r a relation, s a sign, E an ellipsis, A an
    arrow, Q a quantifier, a line end, or the mark itself. A relation's `text` is `<`, `>` or `=`.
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
        return float(self.text.replace("\u221e", "inf").replace("10^", "1e"))

    def unexpected(self, wanted: str) -> LineError:
        shown = self.text + "=" * (self.kind == "r" and self.text != "=")
        return line_error(self.line, f"expected {wanted}, not {quote(shown)}")


def kinds_of(tokens: Sequence[Token]) -> str:
    """The tokens' kinds as one string, so that a pattern can be matched against them."""
    return "".join(token.kind for token in tokens)


def as_written(tokens: Sequence[Token]) -> str:
    return "".join(" " * token.follows_blank + token.text for token in tokens).strip()


def with_plain_glyphs(text: str) -> str:
    """The text with one spelling for what an equation editor or another keyboard gives."""
    if text.isascii():
        return text
    text = unicodedata.normalize("NFC", text).translate(_GLYPHS)
    return _WIDE_OR_ITALIC.sub(lambda run: unicodedata.normalize("NFKC", run[0]), text)


def tokens_of(text: str) -> Iterator[Token]:
    """The tokens of a text, without its comments. Raises LineError at a character that is none."""
    line, depth, follows_blank = 1, 0, True
    for match in _TOKEN.finditer(with_plain_glyphs(text)):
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
    if group == "name":  # so that x with a subscript 1 is x1
        return "N", unicodedata.normalize("NFKC", found).replace(", ", ",")
    if group == "number":
        return "#", found
    if group == "relation":
        is_less = any(each in found for each in "<l\u2264\u2266\u2a7d")
        return "r", "=" if not found.strip("=") else "<" if is_less else ">"
    if group in ("mark", "newline"):
        mark = found.translate(_MARKS) if len(found) == 1 else "*"
        return "s" if mark in "+-" else mark, mark
    if group in ("ellipsis", "arrow", "quantifier"):
        return group[0].upper(), found
    if group == "kind":  # of a variable, as a set or in words
        kind = re.sub(r"[^\w+]", "", unicodedata.normalize("NFKC", found).lower())
        return "N", _KINDS.get(kind, "integer")
    if group == "comma_number":
        raise decimal_comma(found, line)
    if group == "unclosed":
        raise line_error(line, "a /* comment has no */")
    if group == "power":
        raise unsupported("a power", line)
    hint = f"; {_HINTS[found]}" if found in _HINTS else ""
    raise line_error(line, f"{quote(found)} has no meaning here{hint}")
