"""Detecting the format of a model's text from its tokens, ignoring comments.

A file format, such as CPLEX LP, is chosen only if the whole text fits that format's grammar. Any
other text is read as informal algebra, such as `max 3x + 2y` followed by `x + y <= 4`.
docs/formats.md has a table of the rules.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Literal

from simplexd.formats.lp.scanner import BY_COPT
from simplexd.formats.lp.spacing import judge_spacing
from simplexd.formats.lp.survey import survey
from simplexd.formats.lp_solve import COMMENT, NAME, WRITTEN_BY_LP_SOLVE
from simplexd.formats.naming import BARE_EXPONENT, VARIABLE, looks_like_arithmetic

TextFormat = Literal["mps", "lp", "lp_solve", "algebra"]

LARGEST_TYPED = 1 << 20  # bytes outside comments; a longer text comes from a program

_MPS = re.compile(rb"(?:\s|[*\\#].*)*+(?:NAME(?![ \t]*:)|ROWS|OBJSENSE?|OBJNAME)\b", re.IGNORECASE)
# The first line of a tool's LP file. It counts only if the first row is named and there is an End.
_SIGNATURE = re.compile(
    rb"\\(?:\* .* \*\\$| LP format| Model \S+$| File written| This file has| Names that|ENCODING"
    rb"|Problem name:| model )|" + re.escape(BY_COPT),
    re.MULTILINE,
)
_NAMED_ROW = re.compile(rb"\n(?i:subject to|st|s\.t\.)\s++(?:\\.*\s++)*+\S+:\s")
_LAST_END = re.compile(rb"\nend\s*\Z", re.IGNORECASE)
_COMMENTS = {b"/*": re.compile(rb"/\*(?s:.*?)(?:\*/|\Z)")}
_COMMENTS |= {mark: re.compile(re.escape(mark) + rb".*") for mark in (b"\\", b"#", b"//", b"!")}
# What an LP file would take for a comment, but is LaTeX.
_LATEX = re.compile(
    rb"\\(?:(?:[lg]eq?|[lg]eqslant|div|cdot|times|[dt]?frac|q?quad)(?![A-Za-z])|text\w*\{|begin\{"
    rb"|\(.*\\\)|\[.*\\\]|\[\s*$|(?<=\d\\)[A-Za-z]|(?<=[^\n]\\)(?:[,;!%]|\\.*[<>=]))"
)
# A named row that is commented out with another language's comment mark.
_COMMENTED_OUT = re.compile(rb"\n[ \t]*+(?:[#!%]|//)[^\s:]*+:")

# The grammar of an LP file, as patterns over the token letters that lp/survey.py produces.
_TERM = r"(?:#[*\n]?[NIF]|[#NIF])"
_SUM = rf"s*+{_TERM}(?:\n?s++{_TERM})*+"
_VALUE = r"s*+[#I]"
_SIDE = rf"{_VALUE}(?:s#)*+(?![^\n:TBGE])"
_FLIPPED = rf"{_VALUE}(?:<{_SUM}<{_SIDE}|>{_SUM}>{_SIDE}|[<>=]{_SUM}(?=\n[^<>=]|\Z))"
_ROW = rf"(?:{_FLIPPED}|(?!s*#[<>=]s*#?[NF])(?:{_SUM})?+\n?[<>=]{_SIDE})\n?"
_BOUND = rf"(?:{_VALUE}[<>=][NIF](?:[<>=]{_SIDE})?|[NIF](?:[<>=]{_SIDE}|F))\n?"
_LP_FILE = rf"O:?(?:{_SUM})?+\n?(?:T(?:%s{_ROW})*+|B(?:{_BOUND})*+|G[NIF\n]*+)*+E?"
_WITH_NAMED_ROWS, _WITH_ANY_ROWS = re.compile(_LP_FILE % ":"), re.compile(_LP_FILE % ":?")
# Only a program gives every term both a sign and a coefficient, so its names are what they seem.
_FULL_SUM = r"(?:s#N\n?)++"
_TERMS_IN_FULL = re.compile(
    rf"O:{_FULL_SUM}T(?::(?:{_FULL_SUM}|#N\n?)[<>=]{_VALUE}\n)++B(?:{_BOUND})*+E"
)
_NUMBERED_LIST = re.compile(rb"\n[ \t]*1\.[ \t].*\n[ \t]*2\.[ \t]")
_INNER_POINT = re.compile(rb"\S[ \t]*+(?<![\d.])\d++\.(?!\d)")

# The shape of lp_solve's format, whose terms need no sign between them.
_SENSE = r"(?:min|max)(?:imi[sz]e|imum)?"
_NUMBER = r"(?:\d++\.?+\d*+|\.\d++)(?:e[-+]?\d++)?+"
_RELATION = r"(?:[<>]=?+|=[<>]?+)"
_TERMS = rf"(?:\s*+(?:[-+]|{_NUMBER}(?:\s*+\*(?=\s*+[^\W\d]))?+|{NAME}))++\s*+"
_CONSTANT = rf"(?:\s*+(?:[-+](?:inf(?:inity)?\b)?+|{_NUMBER}))++\s*+"
_LP_SOLVE_START = re.compile(rf"\s*+{_SENSE}\s*+:[^;<>=]*+;", re.IGNORECASE)
_LP_SOLVE = re.compile(
    rf"""\s*+(?:{_SENSE}\s*+:(?:{_TERMS}|\s*+)|(?!{_SENSE}\b){_TERMS});
    (?:\s*+(?!subject\s+to\b|such\s+that\b|s\.?t\.?\s+\w)
        (?:(?:int|bin|binary|free|sec|sin|sos[12]?)\s++[^\W\d](?:[^;<>=]*+|[^;]*:[^;]*)
        |(?:(?![\#!%])[^\s:;<>=]*+\s*+:)?+
            (?:{_CONSTANT}{_RELATION}{_TERMS}{_RELATION}{_CONSTANT}
            |(?:{_TERMS}|\s*+){_RELATION}{_TERMS}))?
    (?:;|\Z))*+\s*+""",
    re.IGNORECASE | re.VERBOSE,
)

# In an LP file, no name starts with a bracket, or holds a bullet or a typeset operator.
_TYPED_SYMBOL = re.compile(
    "\n[({]|[\u00b1\u00f7\u2010-\u2027\u2044\u2190-\u23ff\u2a00-\u2aff\uf000-\uf8ff\uff00-\uffef]"
)
_OF_A_FILE = re.compile(r"\w[#@!?$~]\w")  # a name that typed algebra cannot have
_PART = re.compile(r"[^\W\d\u00b2-\u00be\u2150-\u215e][^\W\u00b2\u00b3]*")
_E = re.compile(r"[eE]\d*")
_LIKE_A_TERM = re.compile(r"\d*\.?\d*[eE](?:\d|[-+]\d+[A-Ha-h]\b)")  # as 2e1 or 2E+4F
_BEFORE_A_SIDE = re.compile(r"[<>=][\s+-]*\Z")


def choose_format(text: bytes, stated: str | None) -> TextFormat | None:
    """Return the format in which to read a model's text: "mps", "lp", "lp_solve" or "algebra".

    Here "lp" is the CPLEX LP format, and "algebra" is informal text such as `max 3x + 2y`.

    `stated` is the format that the caller asked for, if any. If it is "mps" or "algebra", that
    format is returned. If it is "lp", the text decides among the three formats other than MPS.

    A text of more than LARGEST_TYPED bytes (1 MiB) is too long to be detected as informal algebra.
    If such a text matches no other format, the result is None.
    """
    if stated == "mps" or (stated is None and _MPS.match(text)):
        return "mps"
    if stated == "algebra":
        return "algebra"
    if is_signed(text):
        return "lp"
    if (head := _head_if_large(text)) is not None:
        if _LP_SOLVE_START.match(head):
            return "lp_solve"
        return "lp" if re.match(rf"\s*{_SENSE}\b", head, re.IGNORECASE) else None
    if b";" in text and _is_lp_solve(text.decode()):
        return "lp_solve"
    return "lp" if _is_lp(text) else "algebra"


def is_signed(text: bytes) -> bool:
    """Whether the text looks like a complete LP file that was written by a program.

    Such a file starts with a comment that a known program writes, such as the one that begins
    `Problem name:`. It also has at least one named row, and finishes with `End`.
    """
    has_end = _LAST_END.search(text, max(len(text) - 100, 0)) is not None
    return has_end and bool(_SIGNATURE.match(text) and _NAMED_ROW.search(text))


def _head_if_large(text: bytes) -> str | None:
    """Return the start of a model's text if the text is over 1 MiB long, and otherwise None.

    The length excludes comments and line ends, and the limit is the constant LARGEST_TYPED. A
    longer text is assumed to come from a program, so its start is enough to detect its format.

    The returned text has its comments removed, and ends at the first semicolon if there is one.
    """
    for part in (text[: LARGEST_TYPED + (1 << 16)], text) if len(text) > LARGEST_TYPED else ():
        for mark, comment in _COMMENTS.items():
            part = comment.sub(b"", part) if mark in part else part
        if len(part) - part.count(b"\n") > LARGEST_TYPED:
            is_open = b";" in text and b";" not in part  # the first statement is longer still
            end = part.find(b";") + 1 or len(part)
            return part[:end].decode(errors="ignore") + ";" * is_open
    return None


def _is_lp_solve(text: str) -> bool:
    statements = COMMENT.sub(" ", text)
    if text.startswith(WRITTEN_BY_LP_SOLVE) and _LP_SOLVE_START.match(statements):
        return True  # lp_solve writes whatever names it was given
    if not _LP_SOLVE.fullmatch(statements) or _is_numbered(statements.encode()):
        return False
    names = set(VARIABLE.findall(statements.replace(",", " ")))
    return not (_has_arithmetic(names, names) or _has_terms_like_numbers(statements, names))


def _is_lp(text: bytes) -> bool:
    """Whether the text should be read as a CPLEX LP file, rather than as hand-typed algebra.

    In general, three things must hold. The text fits the LP grammar. It has an `End` line, a
    `Bounds` section or a name on every row. And it shows no sign of hand-typed algebra, such as
    LaTeX or a division like x/2.
    """
    shape, odd = survey(text, False)
    if _TERMS_IN_FULL.fullmatch(shape):
        return True
    has_latex = any(_LATEX.match(text, *each.span()) for each in _COMMENTS[b"\\"].finditer(text))
    if has_latex or _COMMENTED_OUT.search(text):
        return False
    is_named = _WITH_NAMED_ROWS.fullmatch(shape) is not None
    if not (is_named or _WITH_ANY_ROWS.fullmatch(shape)):
        if "X" in shape:
            return True  # no other format has such a section
        by_blanks = shape.startswith("O") and judge_spacing(text.decode(), True)[0]
        return by_blanks and _WITH_ANY_ROWS.fullmatch(survey(text, True)[0]) is not None
    is_closed = "E" in shape or "B" in shape or (is_named and "T:" in shape)
    if not (is_closed or any(map(_OF_A_FILE.search, odd))):
        return False
    if _TYPED_SYMBOL.search("\n" + "\n".join(odd)):
        return False
    if not is_named and _is_numbered(text):
        return False
    # In a text with both named rows and a Bounds section, a slash may be part of a name.
    if is_named and "B" in shape:
        odd = [name for name in odd if "/" not in name]
    if "N" in shape and not any(map(_may_be_arithmetic, odd)) and not any(map(_E.fullmatch, odd)):
        return True
    source = _COMMENTS[b"\\"].sub(b"", text).decode()
    names = set(VARIABLE.findall(source)) if "N" in shape else set()
    return not (_has_arithmetic(odd, names) or _has_terms_like_numbers(source, names))


def _is_numbered(text: bytes) -> bool:
    """Whether the text has a numbered list, with lines that start with `1.` and `2.`.

    A line such as `1. x + 3. y <= 4` also starts that way, but there the `1.` is a coefficient. So
    the result is False if any number in the middle of a line ends in a decimal point.
    """
    return _NUMBERED_LIST.search(text) is not None and not _INNER_POINT.search(text)


def _may_be_arithmetic(name: str) -> bool:
    return looks_like_arithmetic(name) and name[0] not in "#!%"


def _has_arithmetic(odd: Collection[str], names: set[str]) -> bool:
    """Whether some name in `odd` seems to be a formula that uses one of the variables `names`.

    `odd` holds the names in a model's text that contain unusual characters. If x, x1 and x2 are
    variables, then `x/2`, `x1,x2` and `abs(x)` seem to be formulas.
    """
    return any(
        not names.isdisjoint(_PART.findall(name)) for name in filter(_may_be_arithmetic, odd)
    )


def _has_terms_like_numbers(text: str, names: set[str]) -> bool:
    """Whether the text has a number such as `2e1` that probably means 2 times a variable `e1`.

    `names` holds the variable names found in the text. The number is suspected if `e1` is one of
    those names, or if `names` is empty.
    """
    return any(
        _LIKE_A_TERM.match(text, found.start())
        and not _BEFORE_A_SIDE.search(text, max(found.start() - 20, 0), found.start())
        and (not names or (found[1] or found[2]) in names)
        for found in BARE_EXPONENT.finditer(text)
    )
