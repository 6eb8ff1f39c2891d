"""Authenticating API keys, and finding the tenant (the account) to which each key belongs.

Only hashes of the keys are kept, not the keys themselves.
"""

from __future__ import annotations

import asyncio
import hashlib
import hmac
import logging
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass

from simplexd.model.errors import NotReadyError, UnauthorizedError
from simplexd.operations.settings import Settings
from simplexd.operations.tenants import Tenant, TenantEntry, read_tenants

logger = logging.getLogger("simplexd")

# Owners are stored with their jobs, so none of these may ever change.
_OWNER_SALT = b"simplexd job owner"
_OWNER_ROUNDS = 50_000
_NAMED_OWNER = "tenant:{}"

_LOOK_SECONDS = 1.0  # between checks of the tenants' file
# `adopt` is repeated, since a replica that does not yet know a tenant stores under the bare key.
_LOOKS_PER_ADOPTION = 60

Adopt = Callable[[Iterable[Tenant], dict[str, str]], Awaitable[None]]


@dataclass(frozen=True)
class _KeySet:
    """One loaded set of API keys, and the tenants that they belong to.

    `tenants` maps each key's SHA-256 digest to the key's tenant.

    Jobs and models are stored under an owner id. A key without a tenant name has an owner id of its
    own, derived from the key. If the operator later assigns the key to a named tenant, the key's
    jobs and models must move to that tenant's owner id. `new_owners` lists these moves, as a
    mapping from the old id to the new id.
    """

    tenants: dict[bytes, Tenant]
    new_owners: dict[str, str]


class Keys:
    """Authenticates API keys, and maps each key to its tenant (the account that owns its data).

    The operator may assign a key to a named tenant, or configure the key without a tenant name. A
    key without a tenant name is treated as a separate tenant. Its jobs and models are stored under
    an owner id that is computed from the key by a deliberately slow hash function.

    If the operator later assigns that key to a named tenant, the `adopt` method transfers the key's
    jobs and models to the named tenant.
    """

    def __init__(self, settings: Settings, adopt: Adopt) -> None:
        self._settings = settings
        self._adopt = adopt
        self._bare_owners: dict[bytes, str] = {}
        self._anyone = None if settings.has_keys() else self._tenant("", TenantEntry(keys=[]), 1)
        self._text = self._tenants_text()
        self._ring = self._ring_of(self._text)
        self._is_adopted = False

    def tenant_of(self, offered: bytes | None) -> Tenant:
        """Return the tenant of an API key. Raises UnauthorizedError if it is missing or invalid.

        The key is compared with every valid one, in constant time. If the service has no keys, all
        callers are one tenant.
        """
        if self._anyone is not None:
            return self._anyone
        if not offered:
            raise UnauthorizedError("Send an API key, as `Authorization: Bearer KEY`.")
        digest = hashlib.sha256(offered).digest()
        tenants = self._ring.tenants
        found = [tenant for key, tenant in tenants.items() if hmac.compare_digest(key, digest)]
        if not found:
            raise UnauthorizedError("The API key is not valid.")
        return found[0]

    async def adopt(self) -> None:
        """Update the database to match the configured tenants.

        This stores each tenant's limit on running jobs. It also handles API keys that were in use
        before they were assigned to a named tenant: the jobs and models stored under such a key are
        transferred to that tenant.

        If the database is down, no error is raised, and a background loop tries again later.
        """
        self._is_adopted = False
        with suppress(NotReadyError):
            if self._ring.new_owners:
                await self._adopt(set(self._ring.tenants.values()), self._ring.new_owners)
            self._is_adopted = True

    async def keep_fresh(self) -> None:
        """Reload the file of tenants and their API keys whenever it changes, until cancelled.

        While the file is invalid, the last valid keys stay in force.

        About once a minute, this also calls `adopt`, which updates the tenants' quotas and the
        ownership of jobs and models in the database to match the configured tenants.
        """
        complaint = ""
        while True:
            for _ in range(_LOOKS_PER_ADOPTION):
                await asyncio.sleep(_LOOK_SECONDS)
                try:
                    await self._reload()
                    complaint = ""
                except (OSError, ValueError) as error:
                    if complaint != (complaint := str(error)):
                        logger.error("The tenants' file is refused", extra={"cause": complaint})
                if not self._is_adopted:
                    await self.adopt()
            self._is_adopted = False

    async def _reload(self) -> None:
        if self._settings.tenants_file is None:
            return
        text = await asyncio.to_thread(self._tenants_text)
        if text != self._text:
            self._ring, self._text = await asyncio.to_thread(self._ring_of, text), text
            await self.adopt()
            logger.info("The tenants' file was read again")

    def _tenants_text(self) -> str | None:
        if (path := self._settings.tenants_file) is not None:
            return path.read_text("utf-8-sig")
        return self._settings.tenants.get_secret_value() if self._settings.tenants else None

    def _ring_of(self, text: str | None) -> _KeySet:
        named = {} if text is None else read_tenants(text)
        entries = {_NAMED_OWNER.format(name): entry for name, entry in named.items()}
        new_owners = {
            self._bare_owner(key): owner for owner, entry in entries.items() for key in entry.keys
        }
        for key in self._settings.bare_keys():
            if (owner := self._bare_owner(key)) not in new_owners:
                entries[owner] = TenantEntry.model_construct(keys=[key])
        tenants = {
            hashlib.sha256(key.encode()).digest(): self._tenant(owner, entry, len(entries))
            for owner, entry in entries.items()
            for key in entry.keys
        }
        return _KeySet(tenants, new_owners)

    def _bare_owner(self, key: str) -> str:
        digest = hashlib.sha256(key.encode()).digest()
        if digest not in self._bare_owners:
            slow = hashlib.pbkdf2_hmac("sha256", key.encode(), _OWNER_SALT, _OWNER_ROUNDS, dklen=16)
            self._bare_owners[digest] = slow.hex()
        return self._bare_owners[digest]

    def _tenant(self, owner: str, entry: TenantEntry, among: int) -> Tenant:
        usual = self._settings.model_dump(include={"max_models", "max_stored_bytes"})
        quotas = usual | entry.model_dump(exclude={"keys"}, exclude_none=True)
        return Tenant(owner=owner, among=among, **quotas)


def bearer_key(authorization: bytes | None) -> bytes | None:
    """The key in an `Authorization: Bearer KEY` header, or None."""
    scheme, _, key = (authorization or b"").partition(b" ")
    return key.strip() if scheme.lower() == b"bearer" else None
