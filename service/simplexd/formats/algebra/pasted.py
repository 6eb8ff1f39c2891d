"""Making plain algebra of what is pasted from a document. Each line keeps its number."""

from __future__ import annotations

import re
from itertools import islice, pairwise

from simplexd.formats.algebra.tokens import COMMENT, DECLARATIONS, with_plain_glyphs
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

_IS_LATEX = re.compile(r"\\(?:begin\{|text\w{0,2}\{|m(?:ax|in)(?![a-z])|[dt]?frac\{)")
_LATEX = {
    r"\\\\[ \t]{0,9}$": "",
    r"\\\\": ";",
    r"\\begin\{\w+\*?\}(?:\{[\w| ]*\})?|\\end\{\w+\*?\}": " ",
    r"\\[][,;:! ]|[$&~]|\\(?:q?quad|left|right|displaystyle)(?![a-z])": " ",
    r"\\(?:text\w{0,2}|mathrm|mbox|operatorname)\{([^{}\n]*)\}": r" \1 ",
    r"\\(max|min)(?![a-z])": r" \1",
    # After a digit it could be part of a mixed number, so it is left to be refused.
    r"(?<!\d)(?<!\d )\\[dt]?frac\{([^{}\n]*)\}\{([^{}\n]*)\}": r"((\1)/(\2))",
    r"\\[lc]?dots": "...",
    r"\\forall": "\u2200",
    r"_\{(\w+)\}": r"_\1",
}
_OTHER_COMMAND = re.compile(r"\\(?!(?:[lg]eq?|[lg]eqslant|cdot|times)(?![a-z]))[A-Za-z]*")

_SENSE = r"(?P<sense>(?:min|max)(?:imi[sz]e|imum)?)"
_OBJECTIVE = re.compile(rf"(?:[^:]*:[ \t]*|.*(?:->|\u2192)[ \t]*)?{_SENSE}\b", re.IGNORECASE)
_OTHER_STARTS = {
    rf"\(\w{{1,6}}\):?[ \t]*{_SENSE}\b": r"\g<sense>",
    rf"find the {_SENSE}(?: value)? of\b": r"\g<sense>",
    rf"{_SENSE}_(?:\{{[\w, ]+\}}|\w(?=[ \t]))": r"\g<sense> ",
    rf"{_SENSE}\(?(?P<name>[a-z])\)?(?= ?=)": r"\g<sense> \g<name>",
    rf"(?P<name>[a-z])[_ ]?{_SENSE}(?= ?=)": r"\g<sense> \g<name>",
}
_NEXT_LINE = re.compile(rf"(?:\s|{COMMENT})*+(?P<line>.*)", re.VERBOSE | re.MULTILINE)
_PROSE = re.compile(r"[^\W\d][^<>=+\u2264\u2265]*+(?P<meaning>= ?[^\W\d]{2,} [^\W\d][^<>=+]*)?")
_ARITHMETIC = re.compile(r"=.* [-*/\u2212\u2013] ")
_CONDITION = re.compile(r"\b(?:at (?:most|least)|than|must|negative|between|whole|up to)\b")
_MOST_TITLES = 40  # lines
_LONGEST_TITLE = 500


def plain_text(text: str, warnings: list[str]) -> str:
    """The text without LaTeX's markup and the prose before its objective."""
    text = with_plain_glyphs(text)
    return _from_the_objective(_without_latex(text) if _IS_LATEX.search(text) else text, warnings)


def _without_latex(text: str) -> str:
    for pattern, plain in _LATEX.items():
        text = re.sub(pattern, plain, text, flags=re.MULTILINE)
    if command := _OTHER_COMMAND.search(text):
        line = text.count("\n", 0, command.start()) + 1
        raise line_error(line, f"{quote(command[0])} is not read here; write it as plain algebra")
    return text


def _from_the_objective(text: str, warnings: list[str]) -> str:
    """Skip headings and definitions such as `Let x = the number of doors`, if an objective follows.

    Any other prose gets a warning, since it might have been meant as a condition.
    """
    lines = list(islice(_NEXT_LINE.finditer(text), _MOST_TITLES))
    skipped: list[str] = []
    for found, following in pairwise(lines):
        line = found["line"].rstrip()
        prose = None if _ARITHMETIC.search(line[:_LONGEST_TITLE]) else _PROSE.fullmatch(line)
        is_title = prose and line.count(" ") > 1 and _as_objective(following["line"])
        if not is_title and (objective := _as_objective(line)):
            warnings += [
                f"{quote(each)} stands before the objective, and was skipped."
                for each in skipped[:1]
            ]
            return "\n" * text.count("\n", 0, found.end()) + objective + text[found.end() :]
        declares = DECLARATIONS.keys() & re.findall(r"[\w-]+", line.lower())
        if not prose or len(line) > _LONGEST_TITLE or (declares and not prose["meaning"]):
            break
        if declares or _CONDITION.search(line) or not (prose["meaning"] or line.endswith(":")):
            skipped.append(line)
    return text


def _as_objective(line: str) -> str | None:
    """The line, with a start such as `Zmax =` written as `max Z =`. None if it is no objective."""
    for pattern, usual in _OTHER_STARTS.items():
        if start := re.match(pattern, line, re.IGNORECASE):
            return start.expand(usual) + line[start.end() :]
    return line if _OBJECTIVE.match(line) else None
