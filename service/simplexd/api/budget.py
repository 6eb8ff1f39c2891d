"""The memory that the bodies in flight, of requests and of replies, may hold together."""

from __future__ import annotations

import threading
from collections import Counter

from starlette.types import Scope

from simplexd.model.errors import QueueFullError, TooLargeError
from simplexd.operations.tenants import Tenant

# Bodies past this size, and those of a tenant that is past its own part, may take only this share
# of the budget, so that they shut out no other small one.
_LARGE_BYTES = 1 << 20
_LARGE_SHARE = 7 / 8


class Budget:
    """Counts the bytes that are held. Any thread may use it."""

    def __init__(self, most: int) -> None:
        self.most = most
        self.used = 0
        self.used_by: Counter[str] = Counter()
        self.lock = threading.Lock()


class Allowance:
    """One request's part of a budget, which it holds until it has been answered."""

    def __init__(self, budget: Budget, tenant: Tenant | None) -> None:
        self._budget = budget
        self._owner, self._among = (tenant.owner, tenant.among) if tenant else ("", 1)
        self._held = 0
        self._is_closed = False

    def check(self, more: int) -> None:
        """Raise unless there is room now for this many more bytes."""
        budget, own = self._budget, self._held + more
        if own > budget.most:
            raise TooLargeError(
                f"The body needs more than the {budget.most:,} bytes for all bodies."
            )
        is_much = own > _LARGE_BYTES or budget.used_by[self._owner] * self._among > budget.most
        share = _LARGE_SHARE if is_much and budget.used > self._held else 1.0
        if self._is_closed or budget.used + more > share * budget.most:
            raise QueueFullError(
                "Other requests' bodies take all the memory that there is for them."
            )

    def take(self, more: int) -> None:
        with self._budget.lock:
            self.check(more)
            self._held += more
            self._budget.used += more
            self._budget.used_by[self._owner] += more

    def cover(self, size: int) -> None:
        """Hold enough for a reply of this size; but at most half, so that any reply can be sent."""
        if (more := min(size, self._budget.most // 2) - self._held) > 0:
            self.take(more)

    def close(self) -> None:
        with self._budget.lock:
            self._budget.used -= self._held
            self._budget.used_by[self._owner] -= self._held
            self._held, self._is_closed = 0, True


def allowance_of(scope: Scope) -> Allowance:
    """The request's allowance, which the gateway closes."""
    if "allowance" not in scope:
        scope["allowance"] = Allowance(scope["app"].state.service.budget, scope.get("tenant"))
    allowance: Allowance = scope["allowance"]
    return allowance
