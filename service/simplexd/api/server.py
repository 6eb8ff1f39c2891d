"""Running the service on uvicorn."""

from __future__ import annotations

import uvicorn

from simplexd.api.app import create_app
from simplexd.settings import Settings


def serve(settings: Settings) -> None:
    uvicorn.run(
        create_app(settings),
        host=settings.host,
        port=settings.port,
        log_level=settings.log_level,
        access_log=False,
        server_header=False,
        ws="none",
    )
