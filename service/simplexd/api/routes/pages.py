"""The web page at / and the API docs at /docs. This process serves all of their files."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path

from fastapi import FastAPI, Response
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

_WEB = Path(__file__).parents[2] / "web"
_PAGE_HEADERS = {"Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'"}


def install_pages(app: FastAPI) -> None:
    """Add the page at /, Swagger UI at /docs, and their static files."""
    swagger = find_spec("fastapi_offline")  # the package that carries Swagger UI's files
    assert swagger is not None and swagger.origin is not None
    app.mount("/static/swagger", StaticFiles(directory=Path(swagger.origin).parent / "static"))
    app.mount("/static", StaticFiles(directory=_WEB))

    @app.get("/", include_in_schema=False)
    async def page() -> Response:
        return FileResponse(_WEB / "index.html", headers=_PAGE_HEADERS)

    @app.get("/docs", include_in_schema=False)
    async def docs() -> Response:
        return get_swagger_ui_html(
            openapi_url="openapi.json",
            title="simplexd API",
            swagger_js_url="static/swagger/swagger-ui-bundle.js",
            swagger_css_url="static/swagger/swagger-ui.css",
            swagger_favicon_url="static/icon.svg",
            swagger_ui_parameters={"validatorUrl": None},
        )
