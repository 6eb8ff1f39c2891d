"""Converting the bytes of a body or a file to UTF-8, from whatever encoding it was saved in."""

from __future__ import annotations

import codecs

from simplexd.model.errors import UnreadableError

SNIFFED_BYTES = 4  # the longest byte-order mark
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
    """Detect an encoding from a byte-order mark or from leading zero bytes, or return None."""
    head = data[:SNIFFED_BYTES]
    if head.isascii() and 0 not in head:
        return None
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    return marked or _ZERO_PATTERNS.get(tuple(byte == 0 for byte in head))


class Transcoder:
    """Converts text to UTF-8 as it arrives in chunks.

    Text whose first bytes reveal no encoding is passed on unchanged. After the last chunk,
    `is_utf8` is false if such text turned out not to be UTF-8.
    """

    def __init__(self) -> None:
        self.is_utf8 = True
        self._head: bytes | None = b""
        self._encoding: str | None = None
        self._decoder: codecs.IncrementalDecoder = codecs.getincrementaldecoder("utf-8")()
        self._offset = 0

    def convert(self, piece: bytes, is_last: bool) -> bytes:
        """Convert the next chunk to UTF-8. A few bytes may be held back until the next call."""
        if self._head is not None:
            piece = self._head = self._head + piece
            if len(piece) < SNIFFED_BYTES and not is_last:
                return b""
            self._head = None
            if encoding := marked_encoding(piece):
                self._encoding = encoding
                self._decoder = codecs.getincrementaldecoder(encoding)()
        pending = self._decoder.getstate()[0]
        try:
            if self._encoding is not None:
                return self._decoder.decode(piece, is_last).encode()
            if self.is_utf8 and (pending or not piece.isascii()):
                self._decoder.decode(piece, is_last)
        except UnicodeDecodeError as error:
            if self._encoding is not None:
                place = self._offset - len(pending) + error.start
                raise UnreadableError(f"Byte {place} is not valid {error.encoding}.") from None
            self.is_utf8 = False
        finally:
            self._offset += len(piece)
        return piece


def from_windows(data: bytes) -> bytes:
    """Convert Windows-1252 text to UTF-8. Raises UnreadableError if it is not Windows-1252."""
    try:
        return data.decode("cp1252").encode()
    except UnicodeDecodeError as error:
        raise UnreadableError(
            f"Byte {error.start} is neither UTF-8 nor Windows-1252; save the file as UTF-8."
        ) from None
