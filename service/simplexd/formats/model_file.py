"""Reading a model file's text, whichever format it is in."""

from __future__ import annotations

import re

from simplexd.formats.choice import TextFormat, choose_format, is_signed
from simplexd.formats.lp.reader import read_lp
from simplexd.formats.lp_solve import read_lp_solve
from simplexd.formats.mps.reader import read_mps
from simplexd.formats.slips import (
    exponent_warnings,
    idle_warnings,
    objective_name_warnings,
    sign_warnings,
    with_slip_warnings,
    with_warnings,
)
from simplexd.formats.text.reading import (
    LineError,
    NoModelError,
    Reading,
    line_error,
    normalise_blanks,
)
from simplexd.model.errors import UnreadableError, quote
from simplexd.model.problem import Problem

_FIRST_LINE = re.compile(rb"(?:\s|(?:[*#]|\\(?![a-z])|//).*|/\*(?s:.*?)\*/)*+(.{0,100})")
_WRAPPED_JSON = re.compile(rb'(?:\s|(```)\w*|(?:#|//).*|/\*(?s:.*?)\*/)*+\{\s*"')
_ONE_LINE = "; it is all one line (curl -d drops line ends, --data-binary does not)"


def read_model_text(text: bytes, stated: str | None, reading: Reading) -> Problem:
    """Detect the format of a UTF-8 text, parse it, and add warnings about likely typing mistakes.

    `stated` is the format that the caller named, if any.
    """
    text = normalise_blanks(text)
    if stated is None and (wrapped := _WRAPPED_JSON.match(text)):
        cause = (
            "a Markdown fence; leave out its ``` lines"
            if wrapped[1]
            else "a comment, and JSON has no comments"
        )
        raise UnreadableError.at("line 1", f"this is JSON after {cause}")
    chosen = choose_format(text, stated)
    if chosen == "mps" or (chosen == "lp" and is_signed(text)):
        return _read(text, chosen, reading)  # a generated file has no typing mistakes
    try:
        if chosen is None:
            raise NoModelError.at("line 1", "expected Minimize or Maximize")
        problem = _read(text, chosen, reading, stated != "algebra")
    except NoModelError:
        if stated is not None:
            raise
        raise _no_model(text) from None
    doubts = idle_warnings(problem) if chosen == "algebra" else exponent_warnings(text, problem)
    doubts += objective_name_warnings(problem)
    return with_warnings(with_slip_warnings(problem), doubts + sign_warnings(problem))


def _read(text: bytes, chosen: TextFormat, reading: Reading, may_lack_ends: bool = True) -> Problem:
    if chosen == "algebra":  # imported late, since model files do not need it
        from simplexd.formats.algebra.reader import read_algebra as read
    else:
        read = {"mps": read_mps, "lp": read_lp, "lp_solve": read_lp_solve}[chosen]
    try:
        return read(text, reading).already_changed({"format": chosen})
    except LineError as error:
        if b"\n" in text or not may_lack_ends or b"\\" in text[1:]:  # a backslash suggests LaTeX
            raise
        raise line_error(1, error.errors[0].message + _ONE_LINE) from None


def _no_model(text: bytes) -> UnreadableError:
    """Build the error for a text that is not a model in any supported format."""
    first = _FIRST_LINE.match(text)
    assert first is not None
    if not first[1]:
        hint = "" if b"\n" in text else _ONE_LINE
        return UnreadableError(f"There is no model: the text holds only comments{hint}.")
    hint = "; with curl, a file's name needs an @ before it" if b"\n" not in text.strip() else ""
    return UnreadableError.at(
        f"line {text.count(10, 0, first.start(1)) + 1}",
        f"{quote(first[1].decode(errors='ignore'))} starts no model: expected {{ for JSON, NAME or "
        f"ROWS for MPS, or Minimize or Maximize for LP{hint}",
    )
