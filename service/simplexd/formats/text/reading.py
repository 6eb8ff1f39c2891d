"""Settings, errors and helpers that the readers of model files share.

The helpers normalise whitespace, parse unusual numbers and handle integer variables.
"""

from __future__ import annotations

import re
from codecs import BOM_UTF8
from dataclasses import dataclass, replace

from simplexd.formats.text.positions import Positions
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.limits import Limits

MIRRORED = {"<": ">", ">": "<", "=": "="}
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d[\d,.]*([eEdD][-+]?\d+)?")
_NUMBER = re.compile(r"[-+]?((\d++\.?\d*+|\.\d+)([de][-+]?\d+)?|inf|infinity)", re.ASCII)
# Unicode's other spaces, and two of no width.
_OTHER_BLANKS = re.compile(
    "|".join(map(chr, [0x85, 0xA0, 0x1680, *range(0x2000, 0x200C), 0x2028, 0x2029])).encode()
    + "|\u202f|\u205f|\u3000|\ufeff".encode()
)


@dataclass(frozen=True, slots=True)
class Reading:
    """The settings for parsing one model, and the warnings collected so far.

    The optional attribute `positions` is an output. The parser records there the location in the
    model's text of each bound on a row or a variable.
    """

    limits: Limits
    relax_integrality: bool
    warnings: list[str]
    positions: Positions | None = None

    def of(self, text: str | bytes) -> Reading:
        """Return a copy of these parser settings, to use for one attempt at parsing `text`.

        The copy has a separate list of warnings, so a failed attempt adds no warnings to the
        original.

        The settings may ask the parser to record where each bound is written in the text. If so,
        the locations recorded by earlier attempts are discarded.
        """
        if self.positions is not None:
            self.positions.begin(text)
        return replace(self, warnings=self.warnings.copy())


class LineError(InvalidModelError):
    """A fault at one line of a model file."""

    line = 0


class NoModelError(InvalidModelError):
    """Raised when a text has no objective, and so may not be a model at all."""


def line_error(line: int, message: str) -> LineError:
    error = LineError.at(f"line {line}", message)
    error.line = line
    return error


def normalise_blanks(text: bytes) -> bytes:
    """Convert the line ends of UTF-8 text to LF, and its non-ASCII whitespace to plain spaces."""
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return text if text.isascii() else _OTHER_BLANKS.sub(b" ", text.removeprefix(BOM_UTF8))


def unusual_number(token: str, line: int) -> float:
    """Parse a number that may be written in an unusual way.

    It may be an infinity, have a Fortran exponent as in `1d5`, or use the Unicode minus sign. If
    `token` is not a number, this raises an error that gives the reason and the line number `line`.
    """
    ascii_token = token.lower().replace("\u2212", "-")
    if _NUMBER.fullmatch(ascii_token):
        return float(ascii_token.replace("d", "e"))
    if _DECIMAL_COMMA.fullmatch(ascii_token):
        raise decimal_comma(token, line)
    raise line_error(line, f"{quote(token)} is not a number")


def decimal_comma(token: str, line: int) -> LineError:
    return line_error(
        line,
        f"{quote(token)} has a decimal comma or a thousands separator; "
        "write numbers with a decimal point and no commas",
    )


def unsupported(part: str, line: int) -> LineError:
    """Build the error for a feature that a linear program cannot have, such as SOS sets."""
    return line_error(line, f"the model has {part}, and simplexd solves only linear programs")


def check_side(relation: str, value: float, line: int) -> None:
    """Refuse a bound that nothing can meet, such as >= infinity."""
    if not ((relation == "<" or value < 1e20) and (relation == ">" or value > -1e20)):
        raise line_error(line, f"nothing can be {relation.rstrip('=')}= {value:g}")


class Integrality:
    """Handles the variables that a model file declares as integer.

    The first such variable raises an error, unless the option `relax_integrality` is set. In that
    case they are all treated as continuous, and one warning is added.
    """

    def __init__(self, reading: Reading) -> None:
        self._relax = reading.relax_integrality
        self._warnings = reading.warnings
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
