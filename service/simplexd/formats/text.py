"""What the readers of model files share: lines, numbers, and the refusal of integers."""

from __future__ import annotations

import re
from collections.abc import Iterator

from simplexd.model.errors import InvalidModelError, quote

_PIECE = 1 << 18
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d[\d,.]*([eEdD][-+]?\d+)?")
_FORTRAN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([dDeE][-+]?\d+)?", re.ASCII)


class LineError(InvalidModelError):
    """A fault at one line of a model file."""

    line = 0


def line_error(line: int, message: str) -> LineError:
    error = LineError.at(f"line {line}", message)
    error.line = line
    return error


def with_plain_newlines(text: str) -> str:
    """Also drops a byte-order mark that was read into a string."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.removeprefix("\ufeff")


def pieces(text: str) -> Iterator[str]:
    """The text in runs of whole lines, so that a reader never holds all its lines as objects."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE)
        end = len(text) - text.endswith("\n") if end < 0 else end
        yield text[start:end]
        start = end + 1


def unusual_number(token: str, line: int) -> float:
    """The value of a token that `float` cannot be trusted with, or an error that says why not."""
    token = token.replace("\u2212", "-")  # the typeset minus
    if _FORTRAN.fullmatch(token):
        return float(token.lower().replace("d", "e"))
    if _DECIMAL_COMMA.fullmatch(token):
        raise decimal_comma(token, line)
    raise line_error(line, f"{quote(token)} is not a number")


def decimal_comma(token: str, line: int) -> LineError:
    return line_error(
        line,
        f"{quote(token)} has a decimal comma or a thousands separator; "
        "write numbers with a decimal point and no commas",
    )


def unsupported(part: str, line: int) -> LineError:
    return line_error(line, f"the model has {part}, and simplexd solves only linear programs")


class Integrality:
    """Refuses the first integer variable, or notes that it was relaxed."""

    def __init__(self, relax: bool, warnings: list[str]) -> None:
        self._relax = relax
        self._warnings = warnings
        self._noted = False

    def note(self, variable: str, line: int) -> None:
        if not self._relax:
            raise line_error(
                line,
                f"variable {quote(variable)} is integer; "
                "set relax_integrality to solve the model with all variables continuous",
            )
        if not self._noted:
            self._noted = True
            self._warnings.append(
                f"Integer variables, such as {quote(variable)}, were relaxed to continuous."
            )
