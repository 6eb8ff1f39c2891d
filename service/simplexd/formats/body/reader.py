"""Reading a request body as it arrives: decompressing it, decoding it and checking the limits."""

from __future__ import annotations

import hashlib
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from simplexd.formats.body.decoding import Transcoder, from_windows
from simplexd.formats.body.json_gauge import JsonGauge
from simplexd.formats.body.unpacking import Unpacker, is_packed
from simplexd.model.errors import UnreadableError
from simplexd.model.limits import Limits

# The parser names a stray no-break space. LaTeX may start with {\, and LINGO with [name] MAX.
_JSON_START = re.compile(rb"[\s\xc2\xa0]*(?:\{(?!\\)|\[(?!\w+\] *(?i:m[ai])))")
_END_OF_FILE = b"\x1a"  # the mark that DOS leaves


@dataclass(slots=True)
class Body:
    """A request body, decompressed and decoded to UTF-8, that is within the size limits.

    A JSON body may have one long array: a batch's requests or a model's constraints. `cuts` holds
    byte offsets that divide this array into slices that can be parsed one at a time. The offsets
    are those of the array's opening bracket, some of its commas, and its closing bracket. `cuts` is
    empty if there is no array that needs dividing.
    """

    data: bytes
    warnings: Sequence[str] = ()
    cuts: Sequence[int] = ()

    @property
    def is_json(self) -> bool:
        return _JSON_START.match(self.data) is not None

    def outline(self) -> bytes:
        """Return the body's JSON text, with any long array of requests or constraints emptied.

        Such an array is replaced by `[]` if it has been divided into slices that will be parsed
        separately. If no array has been divided, the whole text is returned.
        """
        return (
            self.data[: self.cuts[0] + 1] + self.data[self.cuts[-1] :] if self.cuts else self.data
        )

    def slice(self, number: int) -> bytes:
        """Return the JSON text of one slice of the body's long array of requests or constraints.

        The slice is the members between the byte offsets `self.cuts[number]` and
        `self.cuts[number + 1]`, without enclosing brackets.
        """
        return self.data[self.cuts[number] + 1 : self.cuts[number + 1]]


class BodyReader:
    """Decompresses and decodes a request body that arrives in chunks, and checks its size.

    An error is raised at the first chunk that exceeds a size limit or is damaged.

    Set `is_batch` if the body holds a list of solve requests. The boundaries between the requests
    are then recorded, so that each can be parsed separately.

    Set `digests` to compute a SHA-256 hash of the decompressed bytes, in the attribute `digest`.

    The callback `on_keep` receives the size of each chunk that is kept in memory. It may raise to
    refuse that chunk.
    """

    def __init__(
        self,
        limits: Limits,
        is_batch: bool = False,
        digests: bool = False,
        on_keep: Callable[[int], None] = lambda _: None,
    ) -> None:
        self._on_keep = on_keep
        self.digest = hashlib.sha256() if digests else None
        self._limits = limits
        self._is_batch = is_batch
        self._unpacker = Unpacker(limits.max_body_bytes, on_keep)
        self._transcoder = Transcoder()
        self._gauge = JsonGauge(limits, is_batch)
        self._kept = io.BytesIO()

    def take(self, data: bytes) -> None:
        """Process the next chunk of the body. The last chunk goes to `finish` instead."""
        for piece in self._unpacker.pieces(data, is_last=False):
            self._keep(piece)

    def finish(self, data: bytes) -> Body:
        """Process `data` as the last chunk, and return the whole body, decompressed and decoded."""
        for piece in self._unpacker.pieces(data, is_last=True):
            self._keep(piece)
        self._keep(b"", is_last=True)
        text = self._kept.getvalue()
        if self._transcoder.is_utf8:
            return _checked(Body(text, (), self._gauge.cuts()))
        text = from_windows(text)
        warning = "The text is not UTF-8, and was read as Windows-1252."
        return _checked(Body(text, [warning], _cuts_of(text, self._limits, self._is_batch)))

    def _keep(self, piece: bytes, is_last: bool = False) -> None:
        if self.digest is not None:
            self.digest.update(piece)
        text = self._transcoder.convert(piece, is_last)
        self._gauge.measure(text)
        self._on_keep(len(text))
        self._kept.write(text)


def read_body(data: bytes, limits: Limits, is_batch: bool = False) -> Body:
    """Decompress and decode a request body that is already in memory, and check its size limits.

    Uncompressed ASCII, the usual case, is not copied.
    """
    if len(data) > limits.max_body_bytes or not data.isascii() or 0 in data or is_packed(data):
        return BodyReader(limits, is_batch).finish(data)
    return _checked(Body(data, (), _cuts_of(data, limits, is_batch)))


def _cuts_of(text: bytes, limits: Limits, is_batch: bool) -> Sequence[int]:
    """Check a complete JSON body against the size limits, and return where to split it.

    The result is the byte offsets that divide the body's array of requests or constraints into
    slices, which can be parsed one at a time.

    If `text` is in another format, such as MPS, the result is empty. The size limits are then left
    for that format's parser to check.
    """
    if not _JSON_START.match(text):
        return ()
    gauge = JsonGauge(limits, is_batch)
    gauge.measure(text)
    return gauge.cuts()


def _checked(body: Body) -> Body:
    """Refuse a body that is binary or empty, and drop a DOS end-of-file mark."""
    if 0 in body.data:
        raise UnreadableError("This is binary data, not JSON or an MPS or LP file.")
    body.data = body.data.removesuffix(_END_OF_FILE)
    if not body.data or body.data.isspace():
        raise UnreadableError("There is no model: the input is empty.")
    return body
