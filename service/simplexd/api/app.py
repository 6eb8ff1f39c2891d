"""The routes, put together."""

from __future__ import annotations

from fastapi import FastAPI

from simplexd.api.errors import install_error_handlers
from simplexd.api.routes import health, jobs, mathopt, solving
from simplexd.api.routes.pages import install_pages
from simplexd.api.schema.openapi import install_schema
from simplexd.model.version import VERSION


def create_app(operations_only: bool = False) -> FastAPI:
    """The caller sets `app.state.service` before the first request."""
    app = FastAPI(
        title="simplexd",
        summary="Solves linear programs, and proves each verdict on the caller's own model.",
        version=VERSION,
        openapi_url=None if operations_only else "/openapi.json",
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    if not operations_only:
        app.include_router(solving.router)
        app.include_router(jobs.router)
        app.include_router(mathopt.router)
        install_pages(app)
    app.include_router(health.router)
    install_error_handlers(app)
    install_schema(app)
    return app
