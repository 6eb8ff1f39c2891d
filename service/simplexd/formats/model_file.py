"""Reading a model file's text, whichever format it is in."""

from __future__ import annotations

import re

from simplexd.formats.dialects import LARGEST_TYPED, read_any_lp, read_typed
from simplexd.formats.lp_solve import is_lp_solve
from simplexd.formats.mps.reader import read_mps
from simplexd.formats.text.reading import LineError, line_error, normalise_blanks
from simplexd.model.errors import UnreadableError, quote
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem

_READERS = {"mps": read_mps, "lp": read_any_lp, "algebra": read_typed}
_FIRST_WORD = re.compile(rb"^[^\S\n]*([^\s*\\#][\w\x80-\xff]*)", re.MULTILINE)
_MPS_STARTS = ("name", "rows", "objsense", "objsens", "objname")
_LP_START = re.compile(r"(min|max)(imi[sz]e|imum)?")
# A sense after a title, a label or an arrow, or as in `Find the maximum`, `Zmax =` and `maxZ =`.
_TYPED_START = re.compile(
    rb"(?:^\w?_?|[:)]|->|\xe2\x86\x92|^find the)[ \t]*(min|max)(imi[sz]e|imum)?(?:\b|_|\w ?=)",
    re.IGNORECASE | re.MULTILINE,
)
_LATEX_SENSE = re.compile(rb"\\(?:text\w{0,2}\{ ?)?(?:[Mm]in|[Mm]ax)(?:imi[sz]e)?(?![a-z])")
_LONGEST_LEAD = 1000  # bytes before the sense
_ONE_LINE = "; it is all one line (curl -d drops line ends, --data-binary does not)"


def read_model_text(
    text: bytes, kind: str | None, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    """Read UTF-8 text of the `kind` mps, lp or algebra. With None, its first word decides."""
    text = normalise_blanks(text)
    read = _READERS[kind or _kind_of(text)]
    try:
        return read(text, limits, relax_integrality, warnings)
    except LineError as error:
        if b"\n" in text or kind == "algebra":
            raise
        raise line_error(1, error.errors[0].message + _ONE_LINE) from None


def _kind_of(text: bytes) -> str:
    """Tell the kind by the first word outside comments. Raises if the text starts no model."""
    if is_lp_solve(text):
        return "lp"
    match = _FIRST_WORD.search(text)
    word = match[1].decode().lower() if match else ""
    if word in _MPS_STARTS:
        return "mps"
    if _LP_START.fullmatch(word):
        return "lp"
    if len(text) <= LARGEST_TYPED and (
        _LATEX_SENSE.search(text, 0, _LONGEST_LEAD)
        or (match and _TYPED_START.search(text, match.start(), match.start() + _LONGEST_LEAD))
    ):
        return "algebra"
    if match is None:
        hint = "" if b"\n" in text else _ONE_LINE
        raise UnreadableError(f"There is no model: the text holds only comments{hint}.")
    start = text[match.start(1) : match.start(1) + 100].decode(errors="ignore").partition("\n")[0]
    hint = "; with curl, a file's name needs an @ before it" if b"\n" not in text.strip() else ""
    raise UnreadableError.at(
        f"line {text.count(10, 0, match.start()) + 1}",
        f"{quote(start)} starts no model: expected {{ for JSON, NAME or ROWS for MPS, "
        f"or Minimize or Maximize for LP{hint}",
    )
