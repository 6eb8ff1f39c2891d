"""Keywords, row-naming rules and warning messages that the formats' readers and writers share."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Sequence

from simplexd.model.errors import quote
from simplexd.model.problem import Sense

SENSES: dict[str, Sense] = {
    **dict.fromkeys(["min", "minimize", "minimise", "minimum"], "min"),
    **dict.fromkeys(["max", "maximize", "maximise", "maximum"], "max"),
}

FUNCTION = r"abs|max|min|sum|sqrt|exp|ln|log|log2|log10|sin|cos|tan|pow|norm|ceil|mod|mean|avg"
UNFINISHED_ROW = (
    "this line has no relation; add it, or if the row goes on below, end this line with the sign"
)
WRAPPED_ROW = "a row with no relation yet was taken to go on in the next line."
# A number such as 2e1 that is no coefficient, or the 2E+4 of 2E+4F, with the name that it may hold.
BARE_EXPONENT = re.compile(
    r"(?<![\w.])[\d.]++(?:([eE]\d+)(?![ \t]*[\w*(])|([eE])[-+]\d+(?=[A-Za-z]))"
)
# Matches each variable name in a file's text, without its coefficient. Row labels do not match.
VARIABLE = re.compile(
    r"(?<![^\s*+<>=:;-])(?:[\d.]++(?:[eE][-+]?\d++)?+)?+([^\s\d.*+<>=:;-][^\s*+<>=:;-]*+)(?!\s*:)"
)
_MOST_LINES_NAMED = 20

# The file formats allow all of these in a name: a list, a division, a fraction, a power, a price,
# an absolute value, a function, or the mark of another language's comment.
_ARITHMETIC = re.compile(
    rf"^[^(\[{{,]*,|/[\d.]+$|[¼-¾²³⅐-⅞]|\^|^\$\d|^[|#!%]|^(?i:{FUNCTION})[({{]"
)


def free_name(wanted: str, taken: Container[str | None]) -> str:
    """Return `wanted`, with underscores appended until it is not among the `taken` names."""
    while wanted in taken:
        wanted += "_"
    return wanted


def fill_row_names(names: Sequence[str | None]) -> tuple[str, ...]:
    """Name each unnamed row c1, c2, ... by its position, appending `_` if that name is taken."""
    taken = set(names)
    return tuple([name or free_name(f"c{row + 1}", taken) for row, name in enumerate(names)])


def distinct_row_names(names: Sequence[str | None], warnings: list[str]) -> tuple[str, ...]:
    """Return a unique name for every row, and add a warning if any name was repeated.

    A repeated name gets the suffix _2, _3 and so on. Unnamed rows are named by `fill_row_names`.
    """
    taken = set(names)
    if len(taken - {None}) == len(names) - names.count(None):
        return fill_row_names(names)
    uses: Counter[str | None] = Counter()
    distinct = list(names)
    for row, name in enumerate(names):
        uses[name] += 1
        if name is not None and uses[name] > 1:
            distinct[row] = free_name(f"{name}_{uses[name]}", taken)
            taken.add(distinct[row])
    old, new = next(pair for pair in zip(names, distinct, strict=True) if pair[0] != pair[1])
    warnings.append(
        f"Rows that share a name, such as {quote(old)}, were all kept, as {quote(new)} and so on."
    )
    return fill_row_names(distinct)


def at_lines(lines: Sequence[int], message: str) -> str:
    """Prefix a warning with the line numbers that it concerns, as in `On line 3, line 7: ...`."""
    named = [f"line {line}" for line in lines[:_MOST_LINES_NAMED]]
    more = f" and {len(lines) - len(named)} more" if len(lines) > len(named) else ""
    return f"On {', '.join(named)}{more}: {message}"


def unused_bound_warning(names: Sequence[str]) -> str:
    """Return the warning for variables that have a bound but are used nowhere else."""
    others = f" (and {len(names) - 1} more)" if len(names) > 1 else ""
    return (
        f"Variable {quote(names[0])}{others} has a bound but is used nowhere else; is it misspelt?"
    )


def negative_upper_warning(name: str) -> str:
    return (
        f"Variable {quote(name)} has a negative upper bound and no lower; "
        "in an LP file the lower stays 0."
    )


def looks_like_arithmetic(name: str) -> bool:
    """Whether a name looks like an expression or a list, such as x/2, abs(x) or x,y."""
    return not (name.isascii() and name.isidentifier()) and _ARITHMETIC.search(name) is not None


def arithmetic_warnings(names: Sequence[str]) -> list[str]:
    """A warning about the first name that looks like an expression, such as x/2 or x,y."""
    for name in names:
        if looks_like_arithmetic(name):
            return [
                f"{quote(name)} was read as the name of one variable. An LP file has no lists, "
                "divisions, powers, functions or units: write a term as a number and a name, "
                "like 0.5 x."
            ]
    return []


def as_term(number: str) -> str:
    """Rewrite a number such as `2e1` as `2 e1`, which can only mean 2 times the variable e1."""
    return re.sub("(?=[eE])", " ", number)


def exponent_warning(number: str) -> str:
    return f"{quote(number)} was read as a number; for a variable, write {quote(as_term(number))}."


def loose_word_warning(word: str, uses: int = 1) -> str:
    """Return the warning for a word that was read as a variable but may be a unit or a remark."""
    where = "only once" if uses == 1 else "only where a remark might"
    return f"{quote(word)} appears {where}, and was read as a variable; a remark goes after a #."


def unit_complaint(word: str) -> str:
    """Return the error message for a word that seems to be a unit, as in `<= 40 hours`."""
    return f"{quote(word)} is no variable elsewhere; if it is a unit or a remark, put it after a #"


def factor_complaint(word: str) -> str:
    """Return the error message for a bracketed word that can be read in two ways.

    For example, the `(y)` of `x <= 2 (y)` could multiply the 2, or could be the row's name.
    """
    shown = quote(f"({word})")
    return f"{shown} may be a factor or a name; write * for a factor, or `name:` first"
