"""The body of /v1/batch."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from simplexd.formats.json.parser import Faulty, parse_leniently, refuse_faults
from simplexd.formats.request import read_request_document, text_of
from simplexd.model.errors import InvalidModelError
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of
from simplexd.model.options import Options, suggestion
from simplexd.model.problem import Problem


class Batch:
    """Only the envelope is checked at first. A fault inside a request is that request's alone."""

    def __init__(self, body: bytes, limits: Limits) -> None:
        self._limits = limits
        self._warnings: list[str] = []
        document, self._is_suspect = parse_leniently(text_of(body, limits, self._warnings), limits)
        if isinstance(document, Faulty):
            refuse_faults(document, ())
        for name in document if isinstance(document, dict) else ():
            if name != "requests":
                hint = suggestion(name, ["requests"]) or '; a batch is {"requests": [...]}'
                raise InvalidModelError.at(location_of([name]), f"unknown field{hint}")
        if not isinstance(document, dict) or not isinstance(document.get("requests"), list):
            raise InvalidModelError.at("requests", 'expected {"requests": [...]}')
        self._requests: list[Any] = document["requests"]

    def __len__(self) -> int:
        return len(self._requests)

    def read(self, index: int, given: Mapping[str, Any]) -> tuple[Problem, Options]:
        if self._is_suspect:
            refuse_faults(self._requests[index], ())
        request = self._requests[index]
        return read_request_document(request, given, self._limits, self._warnings.copy())
