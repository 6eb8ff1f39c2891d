"""What the readers of model files share: plain text, errors by line, and integer variables."""

from __future__ import annotations

import re

from simplexd.model.errors import InvalidModelError, quote

_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d[\d,.]*([eEdD][-+]?\d+)?")
_NUMBER = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)([de][-+]?\d+)?|inf|infinity)", re.ASCII)
_OTHER_BLANKS = re.compile(r"[^\S\n\t ]|[\ufeff\u200b]")


class LineError(InvalidModelError):
    """A fault at one line of a model file."""

    line = 0


def line_error(line: int, message: str) -> LineError:
    error = LineError.at(f"line {line}", message)
    error.line = line
    return error


def normalise_blanks(text: str) -> str:
    """With one kind of line end, and a space for every blank from beyond ASCII."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else _OTHER_BLANKS.sub(" ", text.removeprefix("\ufeff"))


def unusual_number(token: str, line: int) -> float:
    """An infinity, a Fortran exponent or a typeset minus; or an error that says what it is not."""
    plain = token.lower().replace("\u2212", "-")
    if _NUMBER.fullmatch(plain):
        return float(plain.replace("d", "e"))
    if _DECIMAL_COMMA.fullmatch(plain):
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
