"""A buffer for a model file's UTF-8 text, which lets parsers avoid a Python string per token."""

from __future__ import annotations

from simplexd.formats.text.reading import unusual_number
from simplexd.model.errors import TooLargeError
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage

# A whole number below 2^53 and a power of ten up to 1e22 are both exact, so their product or
# quotient is correctly rounded (Clinger 1990). Other numbers go to Python's own conversion.
EXACT_DIGITS = 15
EXACT_POWER = 22
PADDING = b"\n" * 8  # lets a scanner look ahead without asking where the text ends


class TextBuffer(Storage):
    """Holds UTF-8 text for compiled code to read by byte offset, through the pointer `data`.

    The text is followed by PADDING, so that a scanner can look ahead safely.
    """

    def __init__(self, text: bytes) -> None:
        self.encoded = text + PADDING
        if len(self.encoded) >= 2**31:
            raise TooLargeError("A model file can hold at most 2 GiB.")
        self.length = len(self.encoded) - len(PADDING)
        self.data = self.borrow_bytes(self.encoded)
        self.power = self.unset_doubles(EXACT_POWER + 1)
        self.power[0] = 1.0
        for exponent in range(EXACT_POWER):
            self.power[exponent + 1] = 10.0 * self.power[exponent]

    def text(self, start: int, end: int) -> str:
        return self.encoded[start:end].decode()

    def is_digit(self, place: int) -> bool:
        return 48 <= self.data[place] <= 57

    def number(self, start: int, end: int, line: int) -> float:
        """Parse the bytes `start` to `end` as a number, or raise a LineError for `line`."""
        data = self.data
        place = start + one_if(data[start] in (43, 45))  # a sign
        mantissa = 0.0
        digits = exponent = 0
        has_point = False
        while place < end and (self.is_digit(place) or (data[place] == 46 and not has_point)):
            if data[place] == 46:
                has_point = True
            else:
                mantissa = 10.0 * mantissa + (data[place] - 48)
                digits += 1
                exponent -= one_if(has_point)
            place += 1
        if place + 1 < end and data[place] | 32 == 101:  # an e
            first = place + 1 + one_if(data[place + 1] in (43, 45))
            written = 0
            last = first
            while last < end and last < first + 4 and self.is_digit(last):
                written = 10 * written + data[last] - 48
                last += 1
            exponent += -written if data[place + 1] == 45 else written
            place = last if last > first else place
        if place < end or digits == 0:
            return unusual_number(self.text(start, end), line)
        if digits > EXACT_DIGITS or not -EXACT_POWER <= exponent <= EXACT_POWER:
            return float(self.encoded[start:end])
        value = (
            mantissa * self.power[exponent] if exponent > 0 else mantissa / self.power[-exponent]
        )
        return -value if data[start] == 45 else value
