"""A route's own query parameters, as apart from the solver's options that a worker reads."""

from __future__ import annotations

from typing import TypeVar
from urllib.parse import parse_qsl, urlencode

from pydantic import BaseModel, ConfigDict, ValidationError

from simplexd.model.errors import InvalidOptionError
from simplexd.model.locations import location_of


class Parameters(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


Own = TypeVar("Own", bound=Parameters)


def split_query(query: str, own: type[Own]) -> tuple[Own, str]:
    """The route's parameters, and the rest of the query in a fixed order."""
    pairs = parse_qsl(query, keep_blank_values=True)
    rest = urlencode(sorted(pair for pair in pairs if pair[0] not in own.model_fields))
    try:
        return own.model_validate({k: v for k, v in pairs if k in own.model_fields}), rest
    except ValidationError as error:
        fault = error.errors()[0]
        raise InvalidOptionError.at(location_of(["query", *fault["loc"]]), fault["msg"]) from None
