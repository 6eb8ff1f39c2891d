"""Recognising other modelling languages, such as AMPL or GAMS, so as to refuse them with advice."""

from __future__ import annotations

import re

from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

_STATEMENT = r"(?:^|(?<=;))[ \t]*+"
# Each language's keywords, and how to get a file from it that can be read.
_LANGUAGES = {
    "AMPL or MathProg": (
        rf"{_STATEMENT}(?:var|param|set)[ \t]+(?!free\b)\w+[ \t]*(?:[;,{{:<>]|in\b|integer|binary)",
        "convert it with `glpsol --math m.mod --check --wlp m.lp`, or AMPL's `write mname;`",
    ),
    "LINGO": (
        rf"(?i:@(?:sum|for|free|gin|bin|bnd|abs|smax|smin)[ ]?\(|{_STATEMENT}end(?:sets|data)\b)",
        "export it as MPS, or write `x free`, `1 <= x <= 4` and each sum out",
    ),
    "GAMS": (
        rf"(?i:[\w)\s]=[egl]=|{_STATEMENT}solve[ \t]+\w+[ \t]+(?:using|m(?:ax|in)imizing)\b.*;)",
        "write an MPS or LP file with its CONVERT solver",
    ),
    "Mosel, OPL or Zimpl": (
        rf"{_STATEMENT}(?:end-declarations|dvar[ \t]+(?:float|int|boolean)|subto[ \t]+\w+:)",
        "export it as an MPS or LP file",
    ),
    "a program": (
        r"\bLpProblem\(|@(?:variable|constraint|objective)\(|\blinprog\(|\.add(?:Var|Constr)s?\(",
        "run it, and have it write an MPS or LP file",
    ),
}
_KEYWORDS = [
    (name, re.compile(each[0], re.MULTILINE), each[1]) for name, each in _LANGUAGES.items()
]
_COMMENT = re.compile(r"(?:#|//|^[ \t]*\\ ).*|![^;\n]*|/\*(?s:.*?)(?:\*/|\Z)", re.MULTILINE)


def refuse_other_languages(text: str) -> None:
    """Raise if the text, outside comments, has a keyword of another language such as AMPL."""
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    for name, keywords, advice in _KEYWORDS:
        if found := keywords.search(text):
            message = f"{quote(found[0].strip())} is {name}, which is not read; {advice}"
            raise line_error(text.count("\n", 0, found.end()) + 1, message)
