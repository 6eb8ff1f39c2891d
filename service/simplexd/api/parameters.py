"""Parsing the query parameters that a route handles itself, such as those for paging.

The remaining query parameters are solver options, which are passed on to be parsed with the model.
"""

from __future__ import annotations

from typing import Annotated, Any, Protocol, TypeVar
from urllib.parse import parse_qsl, urlencode

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from simplexd.model.errors import InvalidOptionError
from simplexd.model.locations import location_of

_PARAMETER_MESSAGES = {
    "extra_forbidden": "unknown parameter; /docs lists those of this route",
    "string_pattern_mismatch": "expected a value from an earlier reply",
}


class Parameters(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class _Numbered(Protocol):
    @property
    def number(self) -> int: ...


Listed = TypeVar("Listed", bound=_Numbered)


class Paging(Parameters):
    limit: Annotated[int, Field(ge=1, le=1000)] = 100
    cursor: Annotated[str, Field(pattern=r"^[0-9]{0,18}$")] = ""
    """The `next_cursor` of the page before."""

    def before(self) -> int | None:
        """Return the request's paging cursor as an integer, or None for the first page.

        Jobs and models get increasing serial numbers as they are created. The requested page lists
        those whose serial numbers are less than this integer.
        """
        return int(self.cursor) if self.cursor else None

    def page_of(self, found: list[Listed]) -> tuple[list[Listed], str | None]:
        """Return one page of the entries in `found`, and the cursor for the next page.

        The cursor is None on the last page. The caller should fetch one entry more than the page
        size, since that extra entry is what shows that another page follows.
        """
        page = found[: self.limit]
        return page, str(page[-1].number) if len(found) > len(page) else None


Own = TypeVar("Own", bound=Parameters)


def split_query(query: str, own: type[Own]) -> tuple[Own, str]:
    """Split a query string into the parameters that the route handles itself, and the rest.

    `own` is a pydantic class whose fields are the route's parameters. Returns a validated instance
    of `own`, and a query string of the remaining parameters sorted by name.
    """
    pairs = parse_qsl(query, keep_blank_values=True)
    rest = urlencode(sorted(pair for pair in pairs if pair[0] not in own.model_fields))
    try:
        return own.model_validate({k: v for k, v in pairs if k in own.model_fields}), rest
    except ValidationError as error:
        raise parameter_error(error.errors()[0], "query") from None


def parameter_error(detail: ErrorDetails, *within: str) -> InvalidOptionError:
    """Convert pydantic's validation error for a request parameter into an InvalidOptionError.

    `within` gives names, such as "query", to put before the parameter's name in the error's
    location.
    """
    message = _PARAMETER_MESSAGES.get(detail["type"], detail["msg"])
    return InvalidOptionError.at(location_of([*within, *detail["loc"]]), message)


def without_null(schema: dict[str, Any]) -> None:
    """Remove null from the JSON schema of an optional query parameter, in place.

    A query parameter can be left out, but it can never have the value null.
    """
    schema.update(schema.pop("anyOf")[0])
    schema.pop("default", None)
