"""Serialising solve results and errors as Answers: an HTTP status with a JSON body."""

from __future__ import annotations

from simplexd.formats.json.reply import result_document, to_json
from simplexd.model.errors import SimplexdError, TooLargeError
from simplexd.model.result import Result, Stats
from simplexd.workers.frames import Answer

PROBLEM_JSON = "application/problem+json"


def error_answer(error: SimplexdError) -> Answer:
    return Answer(error.status, to_json(error.to_dict()), error.kind, PROBLEM_JSON)


def result_answer(result: Result) -> Answer:
    return Answer(200, to_json(result_document(result)), result.status)


def out_of_memory() -> TooLargeError:
    return TooLargeError("The solve ran out of memory.")


def overrun_result(iterations: int, seconds: float) -> Result:
    """Build a `time_limit` result for a solve whose process was killed at the time limit."""
    return Result(
        status="time_limit",
        message="The solve was stopped at its time limit, in a step too long to interrupt.",
        stats=Stats(iterations, 0, seconds, "none", "none"),
    )
