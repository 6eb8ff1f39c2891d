"""Carrying out a task: from a request's bytes to a reply's."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace

from simplexd.formats.reply import result_document, to_json
from simplexd.formats.request import read_request
from simplexd.formats.unpacking import unpack
from simplexd.model.errors import SimplexdError, TooLargeError
from simplexd.model.limits import Limits
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.pipeline import ProgressCallback, solve_problem
from simplexd.simplex.warm_start import starting_states
from simplexd.workers.frames import Answer, Task

PROBLEM_JSON = "application/problem+json"


def error_answer(error: SimplexdError) -> Answer:
    return Answer(error.status, to_json(error.to_dict()), error.kind, PROBLEM_JSON)


def result_answer(result: Result) -> Answer:
    return Answer(200, to_json(result_document(result)), result.status)


@contextmanager
def _no_backstop(problem: Problem, time_limit: float) -> Iterator[None]:
    yield


@dataclass(frozen=True)
class Performer:
    """`backstop` wraps each solve, to end one that overruns its time limit."""

    limits: Limits
    on_progress: ProgressCallback | None = None
    backstop: Callable[[Problem, float], AbstractContextManager[None]] = _no_backstop

    def perform(self, task: Task) -> Answer:
        try:
            if task.action == "check":
                return self._check(task)
            problem, options = read_request(task.body, task.query, self.limits)
            return result_answer(self._solve(task, problem, options))
        except SimplexdError as error:
            return error_answer(error)
        except MemoryError:
            return error_answer(TooLargeError("The solve ran out of memory."))

    def _check(self, task: Task) -> Answer:
        """Refuse all that a solve would refuse; else answer with a digest of the unpacked body."""
        body = unpack(task.body, self.limits.max_body_bytes)
        problem, options = read_request(body, task.query, self.limits)
        _time_limit(task, options)
        if options.basis is not None:
            starting_states(problem, options.basis, [])
        return Answer(200, hashlib.sha256(body).hexdigest().encode(), "valid")

    def _solve(self, task: Task, problem: Problem, options: Options) -> Result:
        time_limit = _time_limit(task, options)
        options = replace(options, time_limit=time_limit)
        with self.backstop(problem, time_limit):
            return solve_problem(problem, options, self.limits, self.on_progress)


def _time_limit(task: Task, options: Options) -> float:
    if options.time_limit is None:
        return min(task.default_time_limit, task.max_time_limit)
    if options.time_limit > task.max_time_limit:
        raise TooLargeError.at(
            "options.time_limit", f"this route allows at most {task.max_time_limit:g} seconds"
        )
    return options.time_limit
