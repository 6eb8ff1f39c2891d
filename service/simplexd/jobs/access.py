"""Running blocking database calls on threads, so that they do not hold up the event loop."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from math import inf
from typing import Protocol, TypeVar

from simplexd.jobs.database import CONNECTIONS
from simplexd.model.errors import NotReadyError, SimplexdError, TooLargeError

logger = logging.getLogger("simplexd.jobs")

Outcome = TypeVar("Outcome")

_RETRY_SECONDS = 0.3  # short beside the silence after which an attempt is taken for dead
_QUIET_SECONDS = 5.0  # an outage is logged this often


class StoreCall(Protocol):
    """The type of an async function that runs a blocking database call and returns its result.

    The function's argument `size` is the number of bytes that the call reads or writes. A larger
    `size` gives the call a longer timeout.
    """

    async def __call__(self, work: Callable[[], Outcome], *, size: int = 0) -> Outcome: ...


def cause_of(error: BaseException) -> str:
    """Return the first line of an error's message, for the log.

    For a database error, the driver's own message is used, which leaves out the SQL statement.
    """
    return (str(getattr(error, "orig", None) or error) or repr(error)).splitlines()[0]


def _is_too_large(error: BaseException) -> bool:
    """Whether the error means that a value exceeds a database limit, so a retry cannot help."""
    cause = getattr(error, "orig", None) or error
    return (
        isinstance(cause, OverflowError)
        or getattr(cause, "sqlite_errorname", "") == "SQLITE_TOOBIG"
        or (getattr(cause, "sqlstate", None) or "").startswith("54")  # program limit exceeded
    )


class Access:
    """Runs blocking database calls on a thread pool, and translates their errors.

    A value that is too large for the database raises TooLargeError. Any other database failure
    raises NotReadyError, and is counted in `failures`.
    """

    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(CONNECTIONS, "simplexd-store")
        self._next_complaint = 0.0
        self.failures = 0

    async def call(self, work: Callable[[], Outcome], seconds: float | None = None) -> Outcome:
        """Call the blocking database function `work` on a thread, and return its result.

        Raises NotReadyError if the database fails, or if the call takes longer than `seconds`.
        """
        loop = asyncio.get_running_loop()
        try:
            async with asyncio.timeout(seconds):
                return await loop.run_in_executor(self._threads, work)
        except SimplexdError:
            raise
        except Exception as error:
            if _is_too_large(error):
                logger.error("The job store refused a value", extra={"cause": cause_of(error)})
                raise TooLargeError("That is more than the database can store at once.") from error
            self.failures += 1
            if loop.time() >= self._next_complaint:
                self._next_complaint = loop.time() + _QUIET_SECONDS
                logger.error("The job store failed", extra={"cause": cause_of(error)})
            raise NotReadyError(
                "The job store cannot be reached or written; the service's log has the cause."
            ) from error

    async def retry_until_done(self, work: Callable[[], Outcome]) -> Outcome:
        """Call the blocking database function `work` on a thread, and return its result.

        If the database fails, the call is retried until it succeeds. Use this for writes that must
        not be lost.
        """
        while True:
            try:
                return await self.call(work)
            except NotReadyError:
                await asyncio.sleep(_RETRY_SECONDS)

    def close(self) -> None:
        self._next_complaint = inf  # whatever is still trying will fail, and that is no news
        self._threads.shutdown(wait=False, cancel_futures=True)
