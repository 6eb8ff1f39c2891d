"""Defines tenants: the callers of the service, each with its own jobs, stored models and quotas.

Also parses the TOML configuration that lists each tenant's API keys and quotas.
"""

from __future__ import annotations

import re
import tomllib
from dataclasses import dataclass
from typing import Annotated

from pydantic import BaseModel, ByteSize, ConfigDict, Field, TypeAdapter, ValidationError

_NAME = re.compile(r"[\w.-]{1,64}", re.ASCII)
_EXPECTED = 'expected tables such as [sales] with keys = ["..."]'
_Quota = Annotated[int, Field(ge=0, lt=2**31, strict=True)]


class TenantEntry(BaseModel):
    """One tenant's API keys and quotas, as given in the tenants' TOML.

    For a quota that is left out, only the service's own settings apply.
    """

    model_config = ConfigDict(extra="forbid", hide_input_in_errors=True)

    keys: list[Annotated[str, Field(pattern=r"^\S(.*\S)?$")]] = Field(repr=False)
    max_waiting_jobs: _Quota | None = None
    max_running_jobs: Annotated[_Quota, Field(gt=0)] | None = None
    max_models: _Quota | None = None
    max_stored_bytes: ByteSize | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Tenant:
    """An authenticated caller of the service, with its quotas.

    `owner` is the id under which its jobs and models are stored. `among` is the number of tenants
    that share the service.
    """

    owner: str
    among: int = 1
    max_waiting_jobs: int | None = None
    max_running_jobs: int | None = None
    max_models: int
    max_stored_bytes: int

    def is_within_share(self, own: int, most: int) -> bool:
        """Return whether this tenant is using less than its equal share of a queue's capacity.

        `own` is the tenant's number of entries in the queue, and `most` is the queue's capacity.
        For example, with a capacity of 100 and four tenants, this is true while `own` is below 25.

        A tenant below its share may join the queue of solves or of jobs even when that queue is
        full. Each queue can therefore grow to twice its capacity.
        """
        return own * self.among < most


def read_tenants(text: str) -> dict[str, TenantEntry]:
    """Parse the tenants' TOML, and return the entries by tenant name.

    Raises ValueError if it is invalid, with a message that never quotes an API key.
    """
    try:
        entries = TypeAdapter(dict[str, TenantEntry]).validate_python(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"\(at [^()]*\)$", str(error))
        raise ValueError(f"not valid TOML {place[0] if place else ''}") from None
    except ValidationError as error:
        # A misplaced name may really be an API key, so it is not quoted.
        fault = error.errors()[0]
        if len(fault["loc"]) == 1:
            raise ValueError(f"something is no tenant; {_EXPECTED}") from None
        if fault["type"] == "extra_forbidden":
            known = ", ".join(TenantEntry.model_fields)
            raise ValueError(f"{fault['loc'][0]} has a field that is none of {known}") from None
        raise ValueError(f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}") from None
    if not entries:
        raise ValueError(f"names no tenant; {_EXPECTED}")
    holders: dict[str, str] = {}
    for name, entry in entries.items():
        if not _NAME.fullmatch(name):
            raise ValueError("a tenant's name has up to 64 letters, digits, dots and dashes")
        for key in entry.keys:
            if holders.setdefault(key, name) != name:
                raise ValueError(f"{holders[key]} and {name} have a key in common")
    return entries
