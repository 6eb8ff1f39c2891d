"""Checking API keys. Only digests are kept, and a job's owner is a slow hash of its key."""

from __future__ import annotations

import hashlib
import hmac
from collections.abc import Iterable

from simplexd.model.errors import UnauthorizedError

# Owners are stored with their jobs, so neither of these may ever change.
_OWNER_SALT = b"simplexd job owner"
_OWNER_ROUNDS = 50_000


class Keys:
    """The valid API keys, each with the owner that its jobs are stored under."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._owners = {
            hashlib.sha256(key).digest(): hashlib.pbkdf2_hmac(
                "sha256", key, _OWNER_SALT, _OWNER_ROUNDS, dklen=16
            ).hex()
            for key in map(str.encode, keys)
        }

    def owner_of(self, offered: bytes | None) -> str:
        """The owner for the offered key. Raises UnauthorizedError if it is missing or not valid.

        Every key is compared, in constant time. Without keys, everyone is one owner.
        """
        if not self._owners:
            return ""
        if not offered:
            raise UnauthorizedError("Send an API key, as `Authorization: Bearer KEY`.")
        digest = hashlib.sha256(offered).digest()
        found = [owner for key, owner in self._owners.items() if hmac.compare_digest(key, digest)]
        if not found:
            raise UnauthorizedError("The API key is not valid.")
        return found[0]


def bearer_key(authorization: bytes | None) -> bytes | None:
    """The key in an `Authorization: Bearer KEY` header, or None."""
    scheme, _, key = (authorization or b"").partition(b" ")
    return key.strip() if scheme.lower() == b"bearer" else None
