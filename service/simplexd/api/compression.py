"""Compressing replies with gzip, if the caller accepts it and the reply is large enough."""

from __future__ import annotations

import asyncio
import gzip
import re
from functools import lru_cache, partial

from starlette.datastructures import MutableHeaders
from starlette.types import Message, Send

_SMALLEST = 4096  # a smaller reply is a few packets either way
_LARGEST_ON_LOOP = 1 << 15  # takes a third of a millisecond
# The lowest level gives four fifths of what the highest does, in a tenth of its time.
_compress = partial(gzip.compress, compresslevel=1, mtime=0)
_CODING = re.compile(rb"\s*(gzip|x-gzip|\*)\s*(?:;\s*q\s*=\s*([01](?:\.\d*)?))?\s*", re.IGNORECASE)


@lru_cache(maxsize=32)
def accepts_gzip(accept_encoding: bytes) -> bool:
    codings = filter(None, map(_CODING.fullmatch, accept_encoding.split(b",")))
    by_name = sorted((each[1] == b"*", float(each[2] or 1)) for each in codings)
    return bool(by_name) and by_name[0][1] > 0


def compressing(send: Send) -> Send:
    """Wrap an ASGI `send` function so that it compresses replies with gzip.

    Only replies with HTTP status 200 and at least 4,096 bytes are compressed. Streamed replies are
    sent unchanged.
    """
    held: Message | None = None

    async def send_compressed(message: Message) -> None:
        nonlocal held
        if message["type"] == "http.response.start" and message["status"] == 200:
            length = next(
                (value for name, value in message["headers"] if name == b"content-length"), 0
            )
            if int(length) >= _SMALLEST:
                held = message
                return
        if held is not None:
            start, held = held, None
            if not message.get("more_body") and (body := message.get("body")):
                is_quick = len(body) <= _LARGEST_ON_LOOP
                body = _compress(body) if is_quick else await asyncio.to_thread(_compress, body)
                headers = MutableHeaders(scope=start)
                headers.update({"content-encoding": "gzip", "content-length": str(len(body))})
                headers.add_vary_header("Accept-Encoding")
                message = {**message, "body": body}
            await send(start)
        await send(message)

    return send_compressed
