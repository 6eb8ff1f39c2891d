"""Carrying out a task: from a request's bytes to a reply's."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from simplexd.analysis.conversion import convert
from simplexd.formats.batch import Batch
from simplexd.formats.body.unpacking import unpack
from simplexd.formats.json.reply import result_document, to_json
from simplexd.formats.mathopt.reply import mathopt_reply
from simplexd.formats.mathopt.request import read_mathopt
from simplexd.formats.request import options_from_query, read_request
from simplexd.model.errors import SimplexdError, TooLargeError
from simplexd.model.limits import Limits
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.solving.pipeline import Watch, check_options, solve_problem
from simplexd.workers.frames import Answer, Task

PROBLEM_JSON = "application/problem+json"
_OUT_OF_MEMORY = "The solve ran out of memory."
_NO_TIME = 1e-9
# A batch is read, solved and written this many at a time. Each stage's code then stays in the
# processor's caches, which the three together overflow.
_GROUP = 16


def error_answer(error: SimplexdError) -> Answer:
    return Answer(error.status, to_json(error.to_dict()), error.kind, PROBLEM_JSON)


def result_answer(result: Result) -> Answer:
    return Answer(200, to_json(result_document(result)), result.status)


@dataclass(frozen=True)
class Performer:
    """`before_solving` is told each problem and its time limit, and None once it is solved."""

    limits: Limits
    watch: Watch | None = None
    before_solving: Callable[[Problem | None, Options | None, float], None] = lambda *_: None

    def perform(self, task: Task) -> Answer:
        try:
            given = options_from_query(task.query, self.limits)
            if task.action == "solve":
                request = read_request(task.body, given, self.limits)
                return result_answer(self._solve(*request, _time_limit(task, request[1])))
            actions = {
                "check": self._check,
                "convert": self._convert,
                "batch": self._solve_share,
                "mathopt": self._solve_mathopt,
            }
            return actions[task.action](task, given)
        except SimplexdError as error:
            return error_answer(error)
        except MemoryError:
            return error_answer(TooLargeError(_OUT_OF_MEMORY))

    def _solve(self, problem: Problem, options: Options, time_limit: float) -> Result:
        self.before_solving(problem, options, time_limit)
        try:
            return solve_problem(problem, options, self.limits, self.watch, time_limit)
        finally:
            self.before_solving(None, None, 0.0)

    def _check(self, task: Task, given: dict[str, Any]) -> Answer:
        """Refuse all that a solve would refuse; else answer with a digest of the unpacked body."""
        body = unpack(task.body, self.limits.max_body_bytes)
        problem, options = read_request(body, given, self.limits)
        _time_limit(task, options)
        check_options(problem, options, self.limits)
        return Answer(200, hashlib.sha256(body).hexdigest().encode(), "valid")

    def _convert(self, task: Task, given: dict[str, Any]) -> Answer:
        to, form = task.arguments
        converted = convert(read_request(task.body, given, self.limits)[0], to, form)
        media_type = "application/json" if to == "json" else "text/plain"
        return Answer(200, converted, "converted", media_type)

    def _solve_mathopt(self, task: Task, _: dict[str, Any]) -> Answer:
        """A time limit beyond the route's is cut to it, as is one beyond the caller's patience."""
        request, problem, options = read_mathopt(task.body, self.limits)
        time_limit = min(options.time_limit or task.default_time_limit, task.max_time_limit)
        result = self._solve(problem, options, time_limit)
        return Answer(200, to_json(mathopt_reply(request, problem, result)), result.status)

    def _solve_share(self, task: Task, given: dict[str, Any]) -> Answer:
        """Every so-many-th request of a batch. The answer's lines are its size, then the replies.

        A batch as a whole gets the time that one solve may ask for.
        """
        share, shares = task.arguments
        Options.from_mapping(given)
        batch = Batch(task.body, self.limits)
        deadline = time.monotonic() + task.max_time_limit
        lines = [b"%d" % len(batch)]

        def solve(request: tuple[Problem, Options]) -> Result:
            time_left = max(deadline - time.monotonic(), _NO_TIME)
            return self._solve(*request, min(_time_limit(task, request[1]), time_left))

        own = range(share, len(batch), shares)
        for first in range(0, len(own), _GROUP):
            if self.watch is not None:
                self.watch.between_solves()
            requests = _each(lambda index: batch.read(index, given), own[first : first + _GROUP])
            lines += [
                to_json(
                    {"error": each.to_dict()}
                    if isinstance(each, SimplexdError)
                    else result_document(each)
                )
                for each in _each(solve, requests)
            ]
        return Answer(200, b"\n".join(lines), "batch")


def _each(work: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    """An error takes its item's place, and keeps it."""
    outcomes = []
    for item in items:
        try:
            outcomes.append(item if isinstance(item, SimplexdError) else work(item))
        except SimplexdError as error:
            outcomes.append(error.with_traceback(None))
        except MemoryError:
            outcomes.append(TooLargeError(_OUT_OF_MEMORY))
    return outcomes


def _time_limit(task: Task, options: Options) -> float:
    if options.time_limit is None:
        return min(task.default_time_limit, task.max_time_limit)
    if options.time_limit > task.max_time_limit:
        message = f"this route allows at most {task.max_time_limit:g} seconds"
        raise TooLargeError.at("options.time_limit", message)
    return options.time_limit
