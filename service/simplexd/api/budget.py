"""A shared limit on the memory held by the request and reply bodies that are in flight."""

from __future__ import annotations

import threading
from collections import Counter

from starlette.types import Scope

from simplexd.model.errors import QueueFullError, TooLargeError
from simplexd.operations.tenants import Tenant

# Bodies past this size, and those of a tenant that holds more than an equal share, may fill only
# this fraction of the budget, so that there is always room for other callers' small bodies.
_LARGE_BYTES = 1 << 20
_LARGE_SHARE = 7 / 8


class Budget:
    """Counts the bytes of HTTP request and reply bodies that the server is holding in memory.

    It keeps the total, a count for each tenant, and the limit on the total. It may be used from any
    thread.
    """

    def __init__(self, most: int) -> None:
        self.most = most
        self.used = 0
        self.used_by: Counter[str] = Counter()
        self.lock = threading.Lock()


class Allowance:
    """Tracks the bytes that one HTTP request has reserved from the server's memory for bodies.

    The bytes stay reserved until the request has been answered.
    """

    def __init__(self, budget: Budget, tenant: Tenant | None) -> None:
        self._budget = budget
        self._owner, self._among = (tenant.owner, tenant.among) if tenant else ("", 1)
        self._held = 0
        self._is_closed = False

    def check(self, more: int) -> None:
        """Raise an error unless the memory budget has room for `more` further bytes.

        The error is TooLargeError if the request could never fit, and otherwise QueueFullError.
        """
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
        """Reserve `more` additional bytes for this request, from the server's memory for bodies.

        Raises TooLargeError if the request would then need more than the server's whole budget for
        HTTP bodies. Raises QueueFullError if other requests leave too little of it at present.
        """
        with self._budget.lock:
            self.check(more)
            self._held += more
            self._budget.used += more
            self._budget.used_by[self._owner] += more

    def cover(self, size: int) -> None:
        """Reserve memory for a reply of `size` bytes, from the server's budget for HTTP bodies.

        This request's reservation is raised to `size` bytes, unless it is already that large. It is
        never raised above half of the whole budget, so that even a very large reply can be sent.
        Raises QueueFullError if the budget has no room at present.
        """
        if (more := min(size, self._budget.most // 2) - self._held) > 0:
            self.take(more)

    def close(self) -> None:
        with self._budget.lock:
            self._budget.used -= self._held
            self._budget.used_by[self._owner] -= self._held
            self._held, self._is_closed = 0, True


def allowance_of(scope: Scope) -> Allowance:
    """Return the object that tracks one HTTP request's share of the server's memory for bodies.

    The object is created on first use, and is kept in `scope`, the request's ASGI scope. The
    Gateway middleware releases the reserved memory when the request ends.
    """
    if "allowance" not in scope:
        scope["allowance"] = Allowance(scope["app"].state.service.budget, scope.get("tenant"))
    allowance: Allowance = scope["allowance"]
    return allowance
