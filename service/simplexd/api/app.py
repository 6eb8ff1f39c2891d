"""Building the FastAPI application from its routes, error handlers and middleware."""

from __future__ import annotations

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware

from simplexd.api.errors import install_error_handlers
from simplexd.api.gateway import Gateway
from simplexd.api.routes import health, jobs, mathopt, models, solving
from simplexd.api.routes.pages import install_pages
from simplexd.api.schema.openapi import install_schema
from simplexd.api.service import Service
from simplexd.api.tables import TABLE_HEADERS
from simplexd.model.version import VERSION


def create_app(service: Service | None = None, operations_only: bool = False) -> FastAPI:
    """Build the FastAPI application.

    If `service` is None, the application can generate its OpenAPI schema but cannot handle
    requests. If `operations_only` is true, only the routes for health and metrics are included.
    """
    app = FastAPI(
        title="simplexd",
        summary="Solves linear programs, and proves each verdict on the caller's own model.",
        version=VERSION,
        openapi_url=None if operations_only else "/openapi.json",
        servers=[{"url": (service and service.settings.root_path) or "/"}],
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    if not operations_only:
        solving.install_solve(app)
        app.include_router(solving.router)
        app.include_router(jobs.router)
        app.include_router(models.router)
        app.include_router(mathopt.router)
        install_pages(app)
    app.include_router(health.router)
    install_error_handlers(app)
    install_schema(app)
    if service is not None:
        app.state.service = service
        app.add_middleware(Gateway, service=service)
        if origins := service.settings.origins():
            app.add_middleware(
                CORSMiddleware,
                allow_origins=origins,
                allow_methods=["*"],
                allow_headers=["*"],
                expose_headers=["ETag", "Location", "Retry-After", "X-Request-Id", *TABLE_HEADERS],
            )
    return app
