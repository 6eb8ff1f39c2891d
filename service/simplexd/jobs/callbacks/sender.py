"""Signing webhook callbacks and delivering them, with retries and exponential backoff."""

from __future__ import annotations

import asyncio
import logging
import random
from collections import Counter
from datetime import UTC, datetime
from functools import partial
from http.cookiejar import CookieJar, DefaultCookiePolicy

import httpx
from standardwebhooks.webhooks import Webhook

from simplexd.jobs.access import Access
from simplexd.jobs.callbacks.outbox import Callback, Outbox
from simplexd.jobs.changes import next_change
from simplexd.model.version import VERSION
from simplexd.operations.metrics import Metrics
from simplexd.operations.webhook_hosts import WebhookHosts

logger = logging.getLogger("simplexd.jobs")

_POLL_SECONDS = 0.25
_CALL_SECONDS = 10.0
_CLAIM_SECONDS = 15.0  # after this, another replica may take over a dead sender's callback
# Calls at one time, so that a slow receiver holds up no other, and no other tenant.
_CALLS_PER_LINE = 8
_CALLS_PER_OWNER = 32
_LONGEST_PAUSE = 3600.0
_GONE = 410  # the receiver wants no more


class CallbackSender:
    """Signs and posts queued webhooks, only ever to the hosts that the operator allows."""

    def __init__(
        self, outbox: Outbox, access: Access, hosts: WebhookHosts, secret: str, metrics: Metrics
    ) -> None:
        self._outbox = outbox
        self._access = access
        self._hosts = hosts
        self._signer = Webhook(secret)
        self._metrics = metrics
        self._calls: list[Callback] = []
        self._has_room = asyncio.Event()

    async def run(self) -> None:
        client = httpx.AsyncClient(
            follow_redirects=False,
            trust_env=False,  # which would send calls through a proxy
            verify=httpx.create_ssl_context(),  # heeds SSL_CERT_FILE
            cookies=CookieJar(DefaultCookiePolicy(allowed_domains=[])),
            timeout=None,
            limits=httpx.Limits(max_connections=None),
            headers={"User-Agent": f"simplexd/{VERSION}", "Content-Type": "application/json"},
        )
        async with client, asyncio.TaskGroup() as deliveries:
            while True:
                claim = partial(self._outbox.claim, self._hosts.names, self._busy(), _CLAIM_SECONDS)
                if callback := await self._access.retry_until_done(claim):
                    self._calls.append(callback)
                    deliveries.create_task(self._deliver(client, callback))
                else:
                    await next_change(self._has_room, _POLL_SECONDS)

    def _busy(self) -> list[str]:
        """List the job owners and destinations for which no more webhooks may be sent at present.

        There are two limits on the number of webhooks being sent at once. If an owner has reached
        the limit on all of its webhooks, the list contains the owner's id. If an owner has reached
        the limit for one destination, the list contains the string "OWNER HOST:PORT".
        """
        lines = Counter(call.line for call in self._calls)
        owners = Counter(call.owner for call in self._calls)
        return [line for line, calls in lines.items() if calls >= _CALLS_PER_LINE] + [
            owner for owner, calls in owners.items() if calls >= _CALLS_PER_OWNER
        ]

    async def _deliver(self, client: httpx.AsyncClient, callback: Callback) -> None:
        """Try once to deliver a webhook, which tells a client that a job has ended.

        On success, the webhook is removed from the queue. On failure, a retry is scheduled. The
        delay before a retry doubles with each failure, from about a second up to an hour.
        """
        try:
            failure = await self._call(client, callback)
            self._metrics.callbacks.labels("failed" if failure else "delivered").inc()
            if failure is None:
                await self._access.retry_until_done(partial(self._outbox.remove, callback))
                return
            about = {"job": callback.job_id, "host": callback.host, "tries": callback.tries}
            logger.warning("A callback failed", extra=about | {"cause": failure})
            pause = min(2.0 ** (callback.tries - 1), _LONGEST_PAUSE) * random.uniform(0.5, 1.0)
            await self._access.retry_until_done(partial(self._outbox.put_off, callback, pause))
        finally:
            self._calls.remove(callback)
            self._has_room.set()

    async def _call(self, client: httpx.AsyncClient, callback: Callback) -> str | None:
        """Sign and POST one webhook. Return None on success, or a short description of the failure.

        Only the status of the response is read, and not its body. HTTP 410 (Gone) counts as
        success, so that the webhook is not retried.
        """
        message_id, now = f"msg_{callback.job_id}", datetime.now(UTC)
        headers = {
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": self._signer.sign(message_id, now, callback.payload.decode()),
        }
        try:
            url = self._hosts.admit(callback.url)  # the list may have changed since
            async with (
                asyncio.timeout(_CALL_SECONDS),
                client.stream("POST", url, content=callback.payload, headers=headers) as reply,
            ):
                is_taken = reply.is_success or reply.status_code == _GONE
                return None if is_taken else f"HTTP {reply.status_code}"
        except (httpx.HTTPError, httpx.InvalidURL, OSError, ValueError) as error:
            return type(error).__name__  # its message may quote the URL, and so a token
