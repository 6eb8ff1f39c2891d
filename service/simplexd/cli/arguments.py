"""Helpers for command-line arguments that several commands share.

They read a JSON argument, given inline or as a file name, and create a client for a service's URL.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from simplexd.cli.console import read_input
from simplexd.formats.body.reader import read_body
from simplexd.formats.json.parser import parse_json
from simplexd.model.errors import InvalidOptionError, SimplexdError
from simplexd.model.limits import IN_PROCESS

if TYPE_CHECKING:
    from simplexd.client import Client

JSON_HELP = "JSON, or the name of a file that holds it"


def json_argument(given: str, flag: str) -> Any:
    """Parse a command-line argument that is either inline JSON or the name of a JSON file."""
    is_inline = given.lstrip().startswith(("{", "["))
    data = os.fsencode(given) if is_inline else read_input(given)
    try:
        return parse_json(read_body(data, IN_PROCESS).data)
    except SimplexdError as error:
        raise InvalidOptionError.at(
            flag if is_inline else f"{flag} {given}", error.detail
        ) from None


def client_at(url: str) -> Client:
    """Return a client of the service at `url`, using the API key in SIMPLEXD_API_KEY if set."""
    from simplexd.client import Client

    return Client(url, os.environ.get("SIMPLEXD_API_KEY"))
