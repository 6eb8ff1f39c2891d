"""Putting the service together."""

from __future__ import annotations

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI

from simplexd.api import health, solving
from simplexd.api.errors import install_error_handlers
from simplexd.api.openapi import install_schema
from simplexd.api.service import Service
from simplexd.model.version import VERSION
from simplexd.settings import Settings


def create_app(settings: Settings) -> FastAPI:
    service = Service(settings)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        async with service.running():
            yield

    app = FastAPI(
        title="simplexd",
        summary="Solves linear programs, and proves each verdict on the caller's own model.",
        version=VERSION,
        lifespan=lifespan,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    app.include_router(solving.router)
    app.include_router(health.router)
    install_error_handlers(app)
    install_schema(app)
    return app
