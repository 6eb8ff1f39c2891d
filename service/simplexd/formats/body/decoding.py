"""From the bytes of a saved file to text."""

from __future__ import annotations

import codecs

from simplexd.model.errors import UnreadableError

SNIFFED_BYTES = 4
# The marks of UTF-32 come first, since one of them begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Every format starts with ASCII, so the zeros among the first bytes give a wide encoding away.
_ZERO_PATTERNS: dict[tuple[bool, ...], str] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}


def marked_encoding(data: bytes) -> str | None:
    """The encoding that the first bytes show, if they show one."""
    head = data[:SNIFFED_BYTES]
    if head.isascii() and 0 not in head:
        return None
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    return marked or _ZERO_PATTERNS.get(tuple(byte == 0 for byte in head))


def decode(data: bytes, warnings: list[str]) -> str:
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise UnreadableError(f"Byte {error.start} is not valid {error.encoding}.") from None
        text = _decode_windows(data)
        warnings.append("The text is not UTF-8, and was read as Windows-1252.")
    if "\0" in text:
        raise UnreadableError("This is binary data, not JSON or an MPS or LP file.")
    return text.removesuffix("\x1a")  # the end-of-file mark of DOS


def _decode_windows(data: bytes) -> str:
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError as error:
        raise UnreadableError(
            f"Byte {error.start} is neither UTF-8 nor Windows-1252; save the file as UTF-8."
        ) from None
