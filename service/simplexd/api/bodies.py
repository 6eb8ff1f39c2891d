"""Reading and decompressing an HTTP request's body, while enforcing the limits on its size."""

from __future__ import annotations

import asyncio
import hashlib
import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

from starlette.requests import ClientDisconnect, Request
from starlette.types import Receive, Scope

from simplexd.api.budget import allowance_of
from simplexd.api.service import service_of
from simplexd.api.uploads import SNIFFED_BYTES, Upload, boundary_of, may_be_upload
from simplexd.formats.body.reader import Body, BodyReader, read_body
from simplexd.formats.body.unpacking import is_packed, too_large
from simplexd.model.errors import RequestTimeoutError, UnreadableError, quote
from simplexd.model.limits import Limits

# A body this small that arrives whole is measured on the event loop, in under a millisecond.
_SMALL = 1 << 16
_KNOWN_ENCODINGS = (
    b"",
    b"identity",
    b"gzip",
    b"x-gzip",
    b"deflate",
    b"bzip2",
    b"x-bzip2",
    b"xz",
    b"zstd",
)
# Unpacking and measuring release the GIL. The threads are few, so that they leave the cores alone.
_measuring = ThreadPoolExecutor(2, "simplexd-reader")


@dataclass(slots=True)
class Received:
    """An HTTP request that has been read: the `body` that holds the model, and the `query` string.

    For a multipart upload, the form fields other than the model are added to `query`.

    `sent` and `digest` are set only when a job is submitted. `sent` is the model's bytes as they
    arrived, possibly compressed. `digest` is the SHA-256 hash of the decompressed bytes.
    """

    body: Body
    query: str
    sent: bytes = b""
    digest: str = ""


async def receive_model(request: Request, is_batch: bool = False, is_job: bool = False) -> Received:
    """Read a request's body as it streams in, decompressing it and checking the size limits.

    The request is refused as soon as the data received so far exceeds a limit.

    Set `is_batch` if the body is a list of solve requests. Set `is_job` if the body is to be stored
    as a job. The result then also includes the model's bytes as sent, and a hash of the model.
    """
    service = service_of(request)
    limits = service.limits
    next_piece = partial(_next_piece, request.receive, service.settings.request_timeout_seconds)
    length = _check_headers(request.scope, limits)
    if length >= _SMALL:
        allowance_of(request.scope).check(length)
    query = request.scope["query_string"].decode(errors="replace")
    piece, is_last = await next_piece()
    while not is_last and len(piece) < SNIFFED_BYTES and may_be_upload(piece):
        more, is_last = await next_piece()
        piece += more
    boundary = boundary_of(piece)
    if is_last and len(piece) < _SMALL and boundary is None and not is_packed(piece):
        body = read_body(piece, limits, is_batch)
        return Received(body, query, piece, hashlib.sha256(piece).hexdigest() if is_job else "")

    upload = None if boundary is None else Upload(boundary)
    allowance = allowance_of(request.scope)
    reader = BodyReader(limits, is_batch, is_job, allowance.take)
    sent = io.BytesIO()

    def model_in(piece: bytes, is_last: bool) -> bytes:
        model = piece if upload is None else upload.model_part(piece, is_last)
        if is_job:
            allowance.take(len(model))
            sent.write(model)
        return model

    loop = asyncio.get_running_loop()
    while not is_last:
        await loop.run_in_executor(
            _measuring, lambda data: reader.take(model_in(data, False)), piece
        )
        piece, is_last = await next_piece()
    body = await loop.run_in_executor(_measuring, lambda: reader.finish(model_in(piece, True)))
    query = "&".join(filter(None, (query, "" if upload is None else upload.query())))
    digest = "" if reader.digest is None else reader.digest.hexdigest()
    return Received(body, query, sent.getvalue(), digest)


def _check_headers(scope: Scope, limits: Limits) -> int:
    """Validate Content-Length and Content-Encoding, and return the length, or 0 if unknown."""
    length = 0
    for name, value in scope["headers"]:
        if name == b"content-length" and (length := int(value)) > limits.max_body_bytes + _SMALL:
            raise too_large(limits.max_body_bytes)  # the margin is for multipart framing
        if name == b"content-encoding" and value.strip().lower() not in _KNOWN_ENCODINGS:
            shown = quote(value.decode("latin-1"))
            raise UnreadableError(f"Content-Encoding {shown} is not read; use gzip or none.")
    return length


async def _next_piece(receive: Receive, seconds: float) -> tuple[bytes, bool]:
    try:
        async with asyncio.timeout(seconds):
            message = await receive()
    except TimeoutError:
        raise RequestTimeoutError(f"The body stalled for {seconds:g} seconds.") from None
    if message["type"] == "http.disconnect":
        raise ClientDisconnect
    return message.get("body", b""), not message.get("more_body")
