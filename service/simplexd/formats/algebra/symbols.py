"""Every symbol, keyword and LaTeX command that a hand-typed algebraic model may use.

Whatever is not listed is refused.
"""

from __future__ import annotations

import re
import unicodedata
from typing import TypeVar

from simplexd.formats.naming import FUNCTION

Meaning = TypeVar("Meaning")


def _table(spellings: dict[Meaning, str]) -> dict[str, Meaning]:
    """Invert a dict of meanings and their space-separated spellings, to map spelling to meaning."""
    return {each: meaning for meaning, listed in spellings.items() for each in listed.split()}


# The kind and text of each operator's token. Those from U+F000 on are the Symbol font's, from PDFs.
OPERATORS = _table(
    {
        ("r", "<"): "< <= =< \u2264 \u2266 \u2a7d \uf0a3 \\le \\leq \\leqq \\leqslant \\lt",
        ("r", ">"): "> >= => \u2265 \u2267 \u2a7e \uf0b3 \\ge \\geq \\geqq \\geqslant \\gt",
        ("r", "="): "= == := \uf03d",
        ("s", "+"): "+ \uf02b",
        ("s", "-"): "- \u2212 \u2013 \uf02d",
        ("*", "*"): "* \u00d7 \u00b7 \u22c5 \u2217 \\cdot \\times \\ast",
        ("/", "/"): "/ \u00f7 \u2044 \u2215 \\div",
        ("(", "("): "( [ { \\{",
        (")", ")"): ") ] } \\}",
        (",", ","): ", & {,}",
        (":", ":"): ": \\colon \\mid",
        (";", ";"): ";",
        ("E", "..."): ".. ... \u2026 \u22ef \\dots \\ldots \\cdots \\dotsc",
        ("A", "->"): "-> \u2192 \u21d2 \\to \\rightarrow \\longrightarrow \\Rightarrow",
        ("#", "inf"): "\u221e \\infty",
        ("N", "max"): "\\max",
        ("N", "min"): "\\min",
        ("?", "\u2200"): "\u2200 \\forall",  # these two mean something only in a quantifier
        ("?", "\u2208"): "\u2208 \\in",
    }
)

DECLARATIONS = _table(
    {
        "free": "free unrestricted unconstrained urs",
        "real": "\u2208r",
        "nonnegative": "nonnegative non-negative \u2208r+",
        "nonpositive": "nonpositive non-positive",
        "integer": "integer integers int gin general generals",
        "binary": "binary binaries bin",
        "continuous": "continuous",
    }
)
# The declaration keywords that are not everyday words, and so are never just a title or a remark.
SURE_DECLARATIONS = {"integer", "integers", "binary", "unrestricted", "unconstrained", "urs"}
AFTER_A_GAP = "&"  # the text of the ellipsis that stands for a gap before a last \text{...}
FILLERS = ("is", "are", "in", "sign", "all", "variables", "and", "both", "must", "be")

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta kappa mu nu xi pi rho sigma tau phi psi omega"
)
GREEK = {f"\\{name}": unicodedata.lookup(f"greek small letter {name}") for name in _GREEK.split()}
GREEK |= {"\\lambda": "\u03bb", "\\varepsilon": "\u03b5"}

# What LaTeX's other commands do to a model.
LAYOUT = _table(
    {
        "nothing": "~ \\, \\; \\: \\! \\) \\] \\enspace \\left \\right \\big \\Big \\bigl \\bigr "
        "\\Bigl \\Bigr \\displaystyle \\textstyle \\limits \\nonumber \\notag \\hline \\hfill "
        "\\noindent \\centering \\rm \\bf \\it \\( \\medskip \\smallskip \\bigskip \\thinspace",
        "gap": "& \\quad \\qquad",
        "line end": "\\\\ \\[ \\item \\newline \\cr \\par",
        "text": "\\text \\textbf \\textit \\textrm \\textnormal \\texttt \\textsf \\mbox \\hbox "
        "\\mathrm \\mathbf \\mathit \\mathsf \\boldsymbol \\bm \\operatorname \\operatorname* "
        "\\mathop \\emph \\underline \\boxed \\intertext \\shortintertext",
        "heading": "\\section \\section* \\subsection \\subsection* \\subsubsection* \\paragraph",
        "tag": "\\tag \\tag*",
        "fraction": "\\frac \\dfrac \\tfrac",
    }
)
# These vanish with their arguments.
INVISIBLE = (
    r"\\(?:label|[hv]space\*?|[hv]?phantom|(?:text)?color|cline|documentclass|usepackage)"
    r"(?:\[[^][\n]*\])?%(group)s | \\multicolumn%(group)s%(group)s"
)
ENVIRONMENTS = (
    "align|aligned|flalign|equation|eqnarray|gather|gathered|multline|split|cases|dcases|matrix"
    "|displaymath|math|subequations|itemize|enumerate|center|document|problem|example|frame"
)
ENVIRONMENTS_WITH_COLUMNS = "array|tabular|alignat|alignedat"

_MULTIPLY_OUT = "write each constraint out, term by term"
# The error text for each pattern of unsupported input, with advice on what to write instead.
_ADVICE = {
    r"\\?(sum([_({].*)?|prod)|[\u2211\u220f\u03a3]|\.\.\.": "not read here, like any sum over an "
    f"index; {_MULTIPLY_OUT}",
    r"\\begin\{[pbv]matrix\}|\\top|\\mathbb": f"part of a matrix or a set; {_MULTIPLY_OUT}",
    r"s\.t\.": "a heading, which stands once, between the objective and the constraints",
    r"\\[lr]?[vV]ert|\\?\||\\?abs([({].*)?": "an absolute value or a table's rule; to minimise "
    "abs(x), minimise a new variable t with t >= x and t >= -x",
    r"(max|min)([({].*)?": "a function, which is not linear; put a new variable t in its place: to "
    "keep max(x, y) low add t >= x and t >= y, and to keep min(x, y) high add t <= x and t <= y",
    rf"(\\|\w+\.)?({FUNCTION})([({{].*)?|\u221a": "a function, which is not linear; write its "
    "value as a number, or give a variable another name",
    r"\^|\*\*|[\u00b2\u00b3\u00b9\u2070-\u207f\u1d40]": "a power, so the model is quadratic or has "
    "a matrix or an exponent; write each term as a number and a variable",
    r"\\neq?|\u2260|!=|<>": "no linear constraint; solve once with <= and once with >=",
    r"\\?[$\u20ac\u00a3\u00a5\u20b9]": "a currency; leave the currency out",
    r"\\?%": "no part of a number; write a share as a decimal, and a comment starts with #",
    r"\u2208|in [\[({]": "read only before R, Z or {0,1}; write an interval as 0 <= x <= 1",
    r"\u2200": "read only as in `xj >= 0 for all j` or `xj >= 0, j = 1, ..., 4`",
    r"---?": "no operator; a comment starts with #",
    r"\\.+": "not read here; write it as plain algebra. A comment starts with #",
}


def has_advice(command: str) -> bool:
    """Whether an unsupported LaTeX command has its own error message, not just the general one."""
    return advice_on(command) != advice_on("\\unlisted")


def advice_on(text: str) -> str:
    """Return the error text for an unsupported symbol or function, with what to write instead."""
    found = (said for pattern, said in _ADVICE.items() if re.fullmatch(pattern, text, re.I))
    return next(found, "no part of typed algebra; a comment starts with #")
