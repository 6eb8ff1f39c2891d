"""Parsing JSON."""

from __future__ import annotations

import json
from typing import Any

from simplexd.model.errors import UnreadableError
from simplexd.model.limits import Limits


def parse_json(text: str, limits: Limits) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise UnreadableError.at(f"line {error.lineno}", f"invalid JSON: {error.msg}") from None
    except (RecursionError, ValueError) as error:
        raise UnreadableError(f"Invalid JSON: {error}.") from None
