"""Solving a batch: a list of solve requests that arrives in one HTTP body.

The body is cut into its separate requests, which are divided among the solver processes. Each
request is therefore parsed only once, by the process that solves it.
"""

from __future__ import annotations

import asyncio
from dataclasses import replace

from fastapi import Request

from simplexd.api.bodies import Received
from simplexd.api.service import service_of, tenant_of
from simplexd.formats.body.reader import Body
from simplexd.model.errors import UnreadableError
from simplexd.workers.actions import CheckBatch, SolveShare
from simplexd.workers.batch import SEPARATOR
from simplexd.workers.frames import Answer


async def answer_batch(request: Request, received: Received) -> Answer:
    """Solve a batch of requests on the worker pool, and return their replies in order.

    All of the requests together must finish within the maximum time limit that the service allows
    for a single solve.
    """
    body = received.body
    checked = await _check(request, received.query, body.outline())
    if checked.status == 200:
        requests = [body.slice(number) for number in range(len(body.cuts) - 1)]
        is_empty = len(requests) == 1 and not requests[0].strip(b" \t\r\n")
        try:
            return await _Batch(request, received, [] if is_empty else requests).solve()
        except UnreadableError:
            pass
    elif checked.verdict != UnreadableError.kind:
        return checked
    # Only the whole body shows the line of a syntax error.
    return await _check(request, received.query, body.data)


async def _check(request: Request, query: str, text: bytes) -> Answer:
    """Validate a batch request as a whole, without validating the problems inside it.

    `query` is the URL's query string, and `text` is the JSON body. Only the body's syntax and outer
    structure are checked. Returns an answer with HTTP status 200 if the query and the body are
    valid, and otherwise an answer that describes the error.
    """
    service = service_of(request)
    task = service.task(CheckBatch(), query, Body(text))
    return service.inline.attempt(task) or await service.pool.run(task, tenant_of(request), "read")


class _Batch:
    """Divides a batch's requests among the workers, and merges their replies.

    With n workers, worker k gets the requests at indices k, k + n, k + 2n and so on. This balances
    the load even if the problems grow larger towards the end of the batch.
    """

    def __init__(self, request: Request, received: Received, requests: list[bytes]) -> None:
        self._service = service_of(request)
        self._tenant = tenant_of(request)
        self._models = self._service.models_for(request, received.body)
        self._received = received
        self._requests = requests
        self._failures: list[Answer] = []
        self._failed_requests = 0

    async def solve(self) -> Answer:
        """Solve the batch's requests concurrently on the workers, and combine their replies.

        The answer returned lists the replies in the order of the requests. If no request could be
        solved because the workers failed, the answer is instead the error from the first failure.
        """
        count = min(max(self._service.settings.workers, 1), len(self._requests))
        shares = [
            asyncio.ensure_future(self._solve(self._requests[k::count])) for k in range(count)
        ]
        replies = [b""] * len(self._requests)
        try:
            for number, share in enumerate(await asyncio.gather(*shares)):
                replies[number::count] = share
        finally:
            for each in shares:
                each.cancel()
        if self._failures and self._failed_requests == len(replies):
            return self._failures[0]
        self._service.limits.check_result(sum(map(len, replies)))
        return Answer(200, b'{"results":[%b]}' % b",".join(replies), "batch")

    async def _solve(self, requests: list[bytes]) -> list[bytes]:
        """Solve some of the batch's requests on one worker, and return their replies in order.

        If the worker dies, each request still unanswered gets an error reply that reports the
        death.
        """
        replies: list[bytes] = []
        seconds = self._service.settings.max_solve_time_limit
        loop = asyncio.get_running_loop()
        while rest := requests[len(replies) :]:
            body = replace(self._received.body, data=SEPARATOR.join(rest), cuts=())
            task = self._service.task(
                SolveShare(seconds), self._received.query, body, models=self._models
            )
            started = loop.time()
            answer = await self._service.pool.run(task, self._tenant)
            seconds -= loop.time() - started
            replies += [reply for part in answer.parts for reply in part.split(SEPARATOR)]
            unanswered = len(requests) - len(replies)
            if answer.verdict == UnreadableError.kind:
                raise UnreadableError("A request of the batch is not JSON.")
            if answer.status != 200:
                self._failures.append(answer)
                self._failed_requests += unanswered
                replies += [b'{"error":%b}' % answer.body] * unanswered
            elif unanswered:  # the request in hand overran, and another process takes the rest
                replies.append(answer.body)
        return replies
