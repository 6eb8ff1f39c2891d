"""Unpacking compressed data piece by piece, so that a limit can stop it at any point."""

from __future__ import annotations

import bz2
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from simplexd.formats.body.archives import NOT_A_MODEL, only_file_in
from simplexd.model.errors import TooLargeError, UnreadableError

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

_PACKINGS = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](1AY&SY|\x17rE8P\x90))|(?P<zlib>x[\x01\x5e\x9c\xda])"
    rb"|(?P<zip>PK\x03\x04)|(?P<xz>\xfd7zXZ\x00)|(?P<zstd>\x28\xb5\x2f\xfd)"
    rb"|(?P<office>\xd0\xcf\x11\xe0)"
)
_MAGIC_LENGTH = 10  # the longest of those signatures, which is bzip2's
_MOST_LAYERS = 3  # a packed file, sent with a Content-Encoding, has two
_PIECE = 1 << 20  # the most that is unpacked between two checks of the limits
_STREAMS: dict[str, Callable[[], Any]] = {
    **dict.fromkeys(["gzip", "zlib"], partial(zlib.decompressobj, 47)),
    "bzip2": bz2.BZ2Decompressor,
    "xz": partial(lzma.LZMADecompressor, memlimit=1 << 27),  # enough for `xz -9`
    "zstd": zstd.ZstdDecompressor,
}


def too_large(limit: int, what: str = "Once unpacked, the body") -> TooLargeError:
    return TooLargeError(f"{what} is larger than the limit of {limit:,} bytes.")


def is_packed(data: bytes) -> bool:
    return _PACKINGS.match(data) is not None


class Unpacker:
    """Decompresses data that arrives in chunks, and passes uncompressed data on unchanged.

    The compression format is detected from the first bytes. Compression may be nested, as in a gzip
    file inside a zip archive. `limit` is the most bytes allowed in the input and in the output of
    each decompression.

    A zip archive has its index at its end, so the whole archive must be held in memory. The
    callback `on_hold` receives the size of each chunk that is held.
    """

    def __init__(self, limit: int, on_hold: Callable[[int], None], layer: int = 0) -> None:
        self._limit = limit
        self._on_hold = on_hold
        self._archive = io.BytesIO()
        self._layer = layer
        self._size = 0
        self._head = b""
        self._packing: str | None = None  # empty once the data is known to be plain
        self._stream: Any = None
        self._inner: Unpacker | None = None

    def pieces(self, data: bytes, is_last: bool) -> Iterator[bytes]:
        """Decompress the next chunk of input, `data`, and yield the output in chunks."""
        self._size += len(data)
        if self._size > self._limit:
            raise too_large(self._limit)
        if self._packing is None:
            data = self._head = self._head + data
            if len(data) < _MAGIC_LENGTH and not is_last:
                return
            self._recognise(data)
        if self._inner is None:
            yield data
            return
        try:
            for piece in (
                self._unzip(data, is_last) if self._packing == "zip" else self._decompress(data)
            ):
                yield from self._inner.pieces(piece, is_last=False)
        except (OSError, zlib.error, lzma.LZMAError, zstd.ZstdError) as error:
            raise UnreadableError(f"The {self._packing} data is damaged: {error}.") from None
        if is_last:
            if self._stream is not None:
                raise UnreadableError(f"The {self._packing} data is cut short.")
            yield from self._inner.pieces(b"", is_last=True)

    def _recognise(self, head: bytes) -> None:
        """Detect the compression format from the first bytes, and refuse an unreadable one."""
        match = _PACKINGS.match(head)
        self._head = b""
        self._packing = (match and match.lastgroup) or ""
        if self._packing == "office":
            raise UnreadableError(NOT_A_MODEL)
        if self._packing:
            if self._layer == _MOST_LAYERS:
                raise UnreadableError(f"The data is compressed more than {_MOST_LAYERS} times.")
            self._inner = Unpacker(self._limit, self._on_hold, self._layer + 1)

    def _unzip(self, data: bytes, is_last: bool) -> Iterator[bytes]:
        self._on_hold(len(data))
        self._archive.write(data)
        if is_last:
            yield from only_file_in(self._archive, _PIECE)

    def _decompress(self, data: bytes) -> Iterator[bytes]:
        """Undo one level of compression on `data`, and yield the output in chunks.

        Each chunk has at most _PIECE bytes. Several compressed streams may follow each other, with
        zero bytes as padding between or after them.
        """
        keeps_input = self._packing not in ("gzip", "zlib")  # zlib hands back what it has not used
        # A stream's end copies all the input that is left, so the input goes in small parts.
        for start in range(0, len(data), 1 << 14):
            rest = data[start : start + (1 << 14)]
            while self._stream is not None or (rest := rest.lstrip(b"\0")):
                if self._stream is None:
                    self._stream = _STREAMS[self._packing or ""]()
                yield (piece := self._stream.decompress(rest, _PIECE))
                if self._stream.eof:
                    rest, self._stream = self._stream.unused_data, None
                else:
                    rest = b"" if keeps_input else self._stream.unconsumed_tail
                    if not rest and len(piece) < _PIECE:
                        break
