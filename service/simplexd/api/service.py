"""What the routes share while the service runs."""

from __future__ import annotations

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import Request

from simplexd.settings import Settings
from simplexd.workers.pool import Pool


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.pool = Pool(settings)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        await self.pool.start()
        try:
            yield
        finally:
            await self.pool.stop()


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service
