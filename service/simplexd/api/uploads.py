"""Reading multipart uploads, such as those sent by `curl -F` or by an HTML form.

An upload holds one model file, and may give solver options as further form fields.
"""

from __future__ import annotations

import re
from urllib.parse import urlencode

import orjson
from python_multipart import MultipartParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header

from simplexd.formats.body.unpacking import too_large
from simplexd.model.errors import InvalidOptionError, UnreadableError, quote
from simplexd.model.options import OPTION_NAMES
from simplexd.model.suggestions import suggestion

SNIFFED_BYTES = 100  # enough for _START with the longest boundary, of 70 characters
_START = re.compile(rb"(?:\r\n)?--([ -~]{1,70})\r\ncontent-", re.IGNORECASE)
_FIELDS = (*OPTION_NAMES, "options", "priority", "callback", "to", "form")
# The other fields are held in memory, and the model's limit does not cover them.
_MOST_FIELD_BYTES = 1 << 16


def may_be_upload(head: bytes) -> bool:
    """Whether a body that starts with these bytes could turn out to be a multipart upload."""
    return b"--".startswith(head.lstrip()[:2])


def boundary_of(head: bytes) -> bytes | None:
    """Return the multipart boundary at the start of a request body, or None if there is none.

    `head` is the body's first bytes. A multipart upload is recognised from these bytes alone, and
    the Content-Type header is ignored.
    """
    match = _START.match(head)
    return match and match[1]


class Upload:
    """Parses a multipart upload as it streams in, separating the model file from the other fields.

    A part named after a solver option or a query parameter, such as `time_limit`, is a field. A
    part with any other name is taken to be the model, and there may be only one such part.
    """

    def __init__(self, boundary: bytes) -> None:
        self._size = self._model_size = 0
        self._model: list[bytes] = []
        self._model_name: str | None = None
        self._fields: list[tuple[str, bytearray]] = []
        self._headers = bytearray()
        self._in_model = False
        self._has_ended = False
        self._parser = MultipartParser(
            boundary,
            {
                "on_part_begin": self._headers.clear,
                "on_header_value": lambda data, start, end: self._headers.extend(data[start:end]),
                "on_header_end": lambda: self._headers.extend(b"\n"),
                "on_headers_finished": self._begin_part,
                "on_part_data": self._take,
                "on_end": lambda: setattr(self, "_has_ended", True),
            },
        )

    def model_part(self, piece: bytes, is_last: bool) -> bytes:
        """Parse the next chunk of a multipart body, and return the bytes that belong to the model.

        `piece` is the chunk, and `is_last` is true if it ends the body.
        """
        try:
            self._parser.write(piece)
        except FormParserError as error:
            raise UnreadableError(f"The multipart upload is malformed: {error}.") from None
        model = b"".join(self._model)
        self._model.clear()
        self._size += len(piece)
        self._model_size += len(model)
        if self._size - self._model_size > _MOST_FIELD_BYTES:
            raise too_large(_MOST_FIELD_BYTES, "Apart from its model, the upload")
        if is_last and not self._has_ended:
            raise UnreadableError("The multipart upload is cut short.")
        return model

    def query(self) -> str:
        """Return the upload's form fields, other than the model, as a URL query string.

        A field named `options` holds a JSON object, which is expanded into separate parameters. For
        example, `{"time_limit": 5}` becomes `time_limit=5`.
        """
        pairs: list[tuple[str, str | bytes]] = []
        for name, value in self._fields:
            if name != "options":
                pairs.append((name, bytes(value)))
                continue
            try:
                options = orjson.loads(value).items()
            except (orjson.JSONDecodeError, AttributeError):
                raise InvalidOptionError.at("options", "expected a JSON object") from None
            pairs += [
                (k, v if isinstance(v, str) else orjson.dumps(v))
                for k, v in options
                if v is not None
            ]
        return urlencode(pairs)

    def _begin_part(self) -> None:
        values = [line for line in self._headers.split(b"\n") if line.startswith(b"form-data")]
        parameters = parse_options_header(bytes(values[0]))[1] if values else {}
        name = parameters.get(b"name", b"").decode(errors="replace")
        self._in_model = name not in _FIELDS
        if not self._in_model:
            self._fields.append((name, bytearray()))
        elif self._model_name is None:
            self._model_name = name
        else:
            hint = suggestion(name, _FIELDS) or suggestion(self._model_name, _FIELDS)
            raise InvalidOptionError(
                f"An upload holds one model, but neither {quote(self._model_name)} nor "
                f"{quote(name)} is an option{hint or '.'}"
            )

    def _take(self, data: bytes, start: int, end: int) -> None:
        if self._in_model:
            self._model.append(data[start:end])
        else:
            self._fields[-1][1].extend(data[start:end])
