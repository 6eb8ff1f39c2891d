"""Undoing gzip and bzip2, without ever holding more than the limit."""

from __future__ import annotations

import bz2
import gzip
import io
import re
import zlib

from simplexd.model.errors import TooLargeError, UnreadableError

_GZIP = b"\x1f\x8b"
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")
_OTHER_PACKINGS = {
    b"PK\x03\x04": "zip",
    b"\xfd7zXZ\x00": "xz",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"7z\xbc\xaf": "7z",
}
_MOST_LAYERS = 3  # a packed file, sent with a Content-Encoding, has two
_PIECE = 1 << 20


def too_large(limit: int) -> TooLargeError:
    return TooLargeError(f"The body is larger than the limit of {limit:,} bytes, once unpacked.")


def is_packed(data: bytes) -> bool:
    return data.startswith(_GZIP) or _BZIP2.match(data) is not None


def unpack(data: bytes, limit: int) -> bytes:
    """The content decides whether, and how, the data is packed."""
    for _ in range(_MOST_LAYERS):
        if not is_packed(data):
            break
        data = _unpack_layer(data, limit)
    if is_packed(data):
        raise UnreadableError(f"The data is compressed more than {_MOST_LAYERS} times over.")
    for magic, name in _OTHER_PACKINGS.items():
        if data.startswith(magic):
            raise UnreadableError(f"This is {name} data; send it plain, or as gzip or bzip2.")
    if len(data) > limit:
        raise too_large(limit)
    return data


def _unpack_layer(data: bytes, limit: int) -> bytes:
    name, opener = ("gzip", gzip.open) if data.startswith(_GZIP) else ("bzip2", bz2.open)
    unpacked = io.BytesIO()
    try:
        with opener(io.BytesIO(data)) as stream:
            while piece := stream.read(_PIECE):
                if unpacked.tell() + len(piece) > limit:
                    raise too_large(limit)
                unpacked.write(piece)
    except EOFError:
        raise UnreadableError(f"The {name} data is cut short.") from None
    except (OSError, zlib.error) as error:
        raise UnreadableError(f"The {name} data is damaged: {error}.") from None
    return unpacked.getvalue()
