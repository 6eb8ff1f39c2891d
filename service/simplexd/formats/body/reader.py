"""Holding a body to the limits while it streams in and unpacks, before any of it is parsed."""

from __future__ import annotations

import codecs
from collections.abc import Iterator

from simplexd.formats.body.decoding import SNIFFED_BYTES, marked_encoding
from simplexd.formats.body.json_gauge import JsonGauge
from simplexd.formats.body.unpacking import Unpacker
from simplexd.model.limits import Limits


class BodyReader:
    """Raises TooLargeError at the piece that crosses a limit, and UnreadableError if damaged."""

    def __init__(self, limits: Limits) -> None:
        self._unpacker = Unpacker(limits.max_body_bytes)
        self._gauge = JsonGauge(limits)
        self.size = 0
        self._head: bytes | None = b""
        self._decoder: codecs.IncrementalDecoder | None = None

    def pieces(self, data: bytes, is_last: bool) -> Iterator[bytes]:
        """The unpacked data, each piece once it has been measured."""
        for piece in self._unpacker.pieces(data, is_last):
            self.size += len(piece)
            self._measure(piece)
            yield piece

    def check(self, data: bytes, is_last: bool) -> None:
        for _ in self.pieces(data, is_last):
            pass

    def _measure(self, piece: bytes) -> None:
        if self._head is not None:
            piece = self._head = self._head + piece
            if len(piece) < SNIFFED_BYTES:
                return
            self._head = None
            if encoding := marked_encoding(piece):
                self._decoder = codecs.getincrementaldecoder(encoding)("replace")
        self._gauge.measure(
            piece if self._decoder is None else self._decoder.decode(piece).encode()
        )
