"""Recognising lines of prose in a hand-typed model, and checking that they are safe to skip."""

from __future__ import annotations

import re
from collections.abc import Container
from itertools import pairwise

from simplexd.formats.algebra.symbols import DECLARATIONS, SURE_DECLARATIONS
from simplexd.formats.algebra.tokens import Doubts, Tokens, as_written, kinds_of
from simplexd.formats.naming import SENSES
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

_CONDITION = re.compile(
    r"\b(?:at (?:most|least)|than|must|may|can(?:not)?|exceeds?|negative|positive|between|whole"
    r"|up to|equals?|twice|times|half|only|any)\b",
    re.IGNORECASE,
)
_QUALIFIER = re.compile(
    r"\b(?:either|or|if|unless|otherwise|alternatively|except|one of|optional|ignored?|not"
    r"|strict(?:ly)?|integral|solution|optim(?:al|um)|answer|result|case \d"
    r"|thousands?|millions?|(?<!non-)(?<!non )negative)\b",
    re.IGNORECASE,
)
_QUANTITY = re.compile(
    r"(?:=|:|-|\b(?:be|is|are|denotes?|represents?)) (?:the )?(?:number|amount|quantity|units)\b",
    re.IGNORECASE,
)
_HEADING_WORDS = {"the", "decision", "variables", "objective", "function", "constraints", "model"}
_HEADING_WORDS |= {"linear", "program", "problem", "formulation", "non-negativity", ""}


def is_prose(line: Tokens) -> bool:
    """Whether a line reads as prose rather than as algebra.

    Prose may contain `=` only in a definition, such as `Let x = the number of doors`.
    """
    kinds = kinds_of(line)
    if "r" not in kinds:
        return "NN" in kinds or not any(token.text == "+" for token in line)
    is_let = any(token.word == "let" for token in line[:3])
    defines = re.fullmatch("(?:[^r]++rN)++[^r]*" if is_let else "(?:[^r]++rNN)++[^r]*", kinds)
    return defines is not None and not any(
        token.text in "+<>" or (token.kind in "s*/" and token.follows_blank)
        for token in line[kinds.index("r") :]
    )


def check_skipped(line: Tokens, variables: Container[str], is_late: bool, doubts: Doubts) -> None:
    """Check a line that was skipped as prose, and raise if it seems to be a part of the model.

    If the line passes, a warning that it was skipped is added to `doubts`, unless the line is just
    a heading or says what a variable stands for. `is_late` says that the line comes after the
    objective.
    """
    line = line[len(line) > 1 and line[0].kind == "#" and line[0].text.endswith(".") :]  # `1.`
    text, kinds = as_written(line), kinds_of(line)
    words = {token.word for token in line}
    mentioned = [token for token in line if token.word and token.text in variables]
    is_definition = "r" in kinds or _QUANTITY.search(text) is not None
    has_condition = _CONDITION.search(text) is not None or not words.isdisjoint(DECLARATIONS)
    declares = words & (DECLARATIONS.keys() if mentioned else SURE_DECLARATIONS)
    if (
        _has_term(line, variables)
        or (not is_definition and (declares or (is_late and mentioned)))
        or (is_late and _CONDITION.search(text) and not kinds.endswith(":"))
        or (is_late and "#" in kinds and not (is_definition or kinds.endswith(":")))
    ):
        message = "may be a part of the model; write it as algebra, or as a comment after a #"
        raise line_error(line[0].line, f"{quote(text)} {message}")
    is_heading = kinds.endswith(":") or words <= _HEADING_WORDS
    is_heading &= not (mentioned or _QUALIFIER.search(text))
    if has_condition or not (is_heading or _QUANTITY.search(text)):
        where = "among the constraints" if is_late else "before the objective"
        doubts.add(line[0].line, f"{quote(text)} stands {where}, and was skipped.")


def check_remark(remark: Tokens, variables: Container[str], doubts: Doubts) -> None:
    """Check that a row's name or bracketed remark does not state something meant for the solver.

    Such text has no effect on the model. So this raises if `remark` includes a declaration such as
    `integer`, or a LaTeX command. It adds a warning to `doubts` if `remark` seems to qualify the
    constraint, as `(optional)` does.
    """
    text = as_written(remark)
    if any(token.word in SURE_DECLARATIONS for token in remark):
        raise line_error(remark[0].line, "declare variables on a line of their own, as in `x free`")
    for token in remark:
        if (token.text.startswith("\\") and token.text[1:].isalpha()) or text.startswith("%"):
            raise token.refused()
    is_about_a_variable = any(token.word and token.text in variables for token in remark)
    is_a_condition = _CONDITION.search(text) or any(
        token.kind == "#" or token.text == "+" or token.word in DECLARATIONS for token in remark
    )
    if _QUALIFIER.search(text) or (is_about_a_variable and is_a_condition):
        doubts.add(remark[0].line, f"{quote(text)} was read as a name, and demands nothing.")


def _has_term(line: Tokens, variables: Container[str]) -> bool:
    """Whether a line that was taken for prose seems to use one of the `variables` in a formula.

    This is so if a variable is next to a number, as in `3 x`, or follows min, max or a relation
    such as `<=`.

    It is also so if a variable occurs anywhere in a line that looks like a bare expression, such as
    `x + y`. That means a line with no colon, no relation and no two words in a row.
    """
    if "NN" not in (kinds := kinds_of(line)) and ":" not in kinds and "r" not in kinds:
        return any(token.word and token.text in variables for token in line)
    return any(
        (second.text in variables and (first.kind in "#r" or first.word in SENSES))
        or (first.text in variables and second.kind == "#")
        for first, second in pairwise(line)
    )
