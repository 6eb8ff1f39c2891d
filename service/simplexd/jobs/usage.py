"""Enforcing each tenant's storage quota, and moving jobs and models between owners."""

from __future__ import annotations

import time

from sqlalchemy import Connection, bindparam, func, select, update

from simplexd.jobs.tables import jobs, model_snapshots, models
from simplexd.model.errors import TooLargeError
from simplexd.operations.tenants import Tenant

ROW_BYTES = 1000  # about what a job takes without its request and result
_FRESH_SECONDS = 2.0
_OF_JOBS = select(func.sum(jobs.c.size)).where(jobs.c.owner == bindparam("owner"))
_OF_MODELS = (
    select(func.sum(func.length(model_snapshots.c.body)))
    .select_from(models.join(model_snapshots))
    .where(models.c.owner == bindparam("owner"))
)


class Usage:
    """Tracks the bytes that each tenant has stored, and enforces the tenant's storage quota.

    Adding up a tenant's bytes means reading all of the tenant's database rows, so the total is
    cached briefly. Before a request is refused, the total is always computed afresh.

    A tenant can still go over its quota, through writes by other API servers or through the results
    of jobs that were already accepted.
    """

    def __init__(self) -> None:
        self._sums: dict[str, tuple[float, int]] = {}  # when each goes stale, and its bytes

    def admit(self, connection: Connection, tenant: Tenant, more: int) -> None:
        """Add `more` bytes to the tenant's storage total.

        Raises TooLargeError instead if the new total would exceed the tenant's storage quota.
        """
        stale_at, used = self._sums.get(tenant.owner, (0.0, 0))
        if time.monotonic() >= stale_at or used + more > tenant.max_stored_bytes:
            stale_at, whose = time.monotonic() + _FRESH_SECONDS, {"owner": tenant.owner}
            used = sum(int(connection.scalar(each, whose) or 0) for each in (_OF_JOBS, _OF_MODELS))
        if used + more > tenant.max_stored_bytes:
            raise TooLargeError(
                f"Your jobs and models take {used:,} bytes, this needs {more:,}, and at most "
                f"{tenant.max_stored_bytes:,} can be stored; delete some first."
            )
        self._sums[tenant.owner] = stale_at, used + more


def hand_over(connection: Connection, owner: str, new_owner: str) -> None:
    """Move all the jobs and models of `owner` to `new_owner`.

    A moved job loses its idempotency key if the new owner already uses the same one.
    """
    theirs = jobs.alias()
    taken = select(theirs.c.idempotency_key).where(theirs.c.owner == new_owner)
    own_jobs = update(jobs).where(jobs.c.owner == owner)
    connection.execute(
        own_jobs.where(jobs.c.idempotency_key.in_(taken)).values(idempotency_key=None)
    )
    connection.execute(own_jobs.values(owner=new_owner))
    connection.execute(update(models).where(models.c.owner == owner).values(owner=new_owner))
