"""The schemas of replies that exist only over HTTP, such as batch results and list pages.

Results, jobs and errors are described in `simplexd.model`.
"""

from __future__ import annotations

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from simplexd.model.errors import ProblemDetails
from simplexd.model.result import Job, Result, StoredModel


class Reply(BaseModel):
    # Reading the docstrings takes most of a second, which only a request for the schema need wait.
    model_config = ConfigDict(use_attribute_docstrings=True, defer_build=True)


class BatchError(Reply):
    error: ProblemDetails


class BatchResults(Reply):
    results: list[Result | BatchError]
    """In the order of the requests."""


class JobPage(Reply):
    jobs: list[Job]
    """Without their results."""
    next_cursor: str | None


class ModelPage(Reply):
    models: list[StoredModel]
    next_cursor: str | None


class MathOptReply(Reply):
    result: dict[str, Any]
    """MathOpt's ResultProto."""
    messages: list[str]


class GoogleStatus(Reply):
    code: int
    message: str
    status: str


class GoogleError(Reply):
    error: GoogleStatus


class Health(Reply):
    status: Literal["ok"]
