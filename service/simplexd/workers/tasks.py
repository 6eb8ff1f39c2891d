"""Carrying out a task: reading its body, doing its action, and writing the answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import orjson

from simplexd.analysis.conversion import convert
from simplexd.core.warm_start import start_at
from simplexd.formats.body.reader import Body, read_body
from simplexd.formats.json.documents import result_from
from simplexd.formats.json.parser import parse_json
from simplexd.formats.json.reply import to_json
from simplexd.formats.json.schema import StoredProblem
from simplexd.formats.json.validation import validate_batch_outline
from simplexd.formats.mathopt.reply import mathopt_reply
from simplexd.formats.mathopt.request import read_mathopt
from simplexd.formats.request import options_from_query, read_options, read_request
from simplexd.formats.results import write_csv
from simplexd.formats.snapshot import MAGIC, Snapshot, read_snapshot, write_snapshot
from simplexd.formats.text.positions import Positions
from simplexd.model.errors import SimplexdError, TooLargeError
from simplexd.model.limits import LARGEST_VALUE, Limits
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.solving.checkpointing import Checkpointing
from simplexd.solving.planning import check_options
from simplexd.solving.run import Watch
from simplexd.solving.solver import Solver
from simplexd.workers import actions
from simplexd.workers.answers import error_answer, out_of_memory, overrun_result, result_answer
from simplexd.workers.batch import Share
from simplexd.workers.frames import Answer, Task
from simplexd.workers.hot_models import HotModels
from simplexd.workers.storing import first_draft, next_draft

Given = dict[str, Any]  # the options in a task's query
_LONGEST_JOB_NAME = 200
_LARGEST_EDITED = 1 << 21  # bytes of a text whose positions may be asked for


class NeedsPoolError(Exception):
    """Raised when a task tried in the API server's process must go to a solver process instead."""


@dataclass(frozen=True)
class TaskRunner:
    """Carries out tasks, either in a solver process or in the API server's process.

    The process that hosts the runner supplies these fields:

    - `before_solving` is called before each solve with the problem, its options and its time limit,
      and again with None for the problem once the solve ends.
    - `send_part` sends a part of the answer ahead of the rest.
    - `hold_cores` is told how many cores a solve wants, and returns how many it may use.
    - `models` is the cache of stored models. If it is None, a task that names a stored model raises
      NeedsPoolError.
    - `begin_checkpoints` turns on checkpointing for a job. It is given the job's last checkpoint,
      and the interval in seconds between new checkpoints.
    """

    limits: Limits
    watch: Watch | None = None
    before_solving: Callable[[Problem | None, Options | None, float], None] = lambda *_: None
    send_part: Callable[[bytes], None] = lambda _: None
    hold_cores: Callable[[int], int] = lambda _: 1
    models: HotModels | None = None
    begin_checkpoints: Callable[[bytes, float], Checkpointing] | None = None

    def perform(self, task: Task) -> Answer:
        """Run a task and return its answer.

        A SimplexdError or MemoryError is caught, and returned as an answer that describes the
        error.
        """
        try:
            return self._dispatch(task, options_from_query(task.query))
        except SimplexdError as error:
            return error_answer(error)
        except MemoryError:
            return error_answer(out_of_memory())

    def _dispatch(self, task: Task, given: Given) -> Answer:
        match action := task.action:
            case actions.Solve():
                return self._solve(task, given)
            case actions.SolveMathOpt():
                return self._solve_mathopt(task)
            case actions.CheckBatch():
                return self._check_batch(task, given)
            case actions.SolveShare():
                return self._solve_share(task, given, action)
            case actions.CheckJob():
                return self._check_job(task, given)
            case actions.RunJob():
                return self._attempt_job(task, given, action)
            case actions.Convert():
                return self._convert(task, given, action)
            case actions.Tabulate():
                return self._tabulate(task)
            case actions.StoreModel():
                return self._store_model(task, given)
            case actions.ChangeModel():
                return self._change_model(task, action)

    def solve_in_stages(self, task: Task) -> Iterator[Answer | None]:
        """Run a Solve task as a generator, so that the caller can pause it between stages.

        It yields None after parsing the request, None again after solving, and finally the answer.
        If a stage raises SimplexdError or MemoryError, it yields an error answer and stops.
        """
        try:
            problem, options = read_request(task.body, options_from_query(task.query), self.limits)
            yield None
            result = self._run(problem, options, _time_limit(task, options), self.watch)
            yield None
            yield self._answer(result)
        except SimplexdError as error:
            yield error_answer(error)
        except MemoryError:
            yield error_answer(out_of_memory())

    def _run(
        self,
        problem: Problem | StoredProblem,
        options: Options,
        time_limit: float,
        watch: Watch | None,
    ) -> Result:
        """Solve a request's problem, and return the result.

        If `problem` refers to a model stored on the service, the solver that this process has
        cached for that model is reused, which gives a warm start. `watch` holds the callbacks for
        progress reports and checkpoints.
        """
        if isinstance(problem, Problem):
            return self._guarded(Solver(problem), problem, options, time_limit, watch)
        models = self._hot_models()
        model, edition = models.scenario(problem)
        model.solver.change(edition)
        result = self._guarded(model.solver, edition.problem, options, time_limit, watch)
        models.after_solve(model)
        return result

    def _guarded(
        self,
        solver: Solver,
        problem: Problem,
        options: Options,
        time_limit: float,
        watch: Watch | None,
    ) -> Result:
        """Reserve CPU cores for the solver's threads, run the solver, and return the result.

        The callback `self.before_solving` is called first. It may refuse the solve by raising an
        exception, or start a timer that kills this process if the solve runs well past
        `time_limit`. After the solve, the same callback is called with None for the problem, which
        stops any timer.
        """
        if options.threads > 1:
            self.limits.check_threads(options.threads)
            options = replace(options, threads=self.hold_cores(options.threads))
        self.before_solving(problem, options, time_limit)
        try:
            return solver.solve(options, self.limits, watch, time_limit)
        finally:
            self.before_solving(None, None, 0.0)

    def _hot_models(self) -> HotModels:
        if self.models is None:
            raise NeedsPoolError
        return self.models

    def _snapshot(self, problem: Problem | StoredProblem, options: Options) -> Snapshot:
        """Return a self-contained copy of a request's problem and options.

        `problem` may be just a reference to a model stored on the service, with changes to apply.
        In that case the copy holds the whole model at its current version, with the changes
        applied. It also holds the model's last basis as a warm start, unless `options` supplies a
        basis or calls for a cold start.
        """
        if isinstance(problem, Problem):
            return Snapshot(problem, options)
        model, edition = self._hot_models().scenario(problem)
        is_warm = options.basis is None and not options.starts_afresh()
        states = model.states_for(edition) if is_warm else None
        has_same_axes = (
            edition.columns is model.edition.columns and edition.rows is model.edition.rows
        )
        origin = (model.id, model.version.number) if has_same_axes else None
        return Snapshot(edition.problem, options, states, origin)

    def _solve(self, task: Task, given: Given) -> Answer:
        problem, options = read_request(task.body, given, self.limits)
        return self._answer(self._run(problem, options, _time_limit(task, options), self.watch))

    def _answer(self, result: Result) -> Answer:
        answer = result_answer(result)
        self.limits.check_result(len(answer.body))
        return answer

    def _check_job(self, task: Task, given: Given) -> Answer:
        """Validate a job's request, and return an Answer that holds the data to store for the job.

        The Answer's body is the parsed problem and options in binary form, and its `parts` list
        holds the model's name.

        The body is empty instead if the request contains its own problem, and the binary form is
        larger than a request body may be. The original request is then parsed again when the job
        runs.
        """
        problem, options = read_request(task.body, given, self.limits)
        _time_limit(task, options)
        self.limits.check_threads(options.threads)
        snapshot = self._snapshot(problem, options)
        check_options(snapshot.problem, options, self.limits)
        data = write_snapshot(snapshot)
        largest = min(self.limits.max_body_bytes, LARGEST_VALUE)
        # A stored model's snapshot is kept at any size: the model may change before the job runs.
        is_needless = isinstance(problem, Problem) and len(data) > largest
        name = snapshot.problem.name[:_LONGEST_JOB_NAME].encode()
        return Answer(200, b"" if is_needless else data, "valid", parts=[name])

    def _attempt_job(self, task: Task, given: Given, job: actions.RunJob) -> Answer:
        """Solve a job under the limits that were in force when it was submitted.

        If an earlier run left a checkpoint (saved solver state), the solve resumes from there.
        `given` holds the solver options from the URL's query string.
        """
        assert self.watch is not None and self.begin_checkpoints is not None
        data, length = task.body.data, job.request_length
        checkpointing = self.begin_checkpoints(data[length:], job.checkpoint_seconds)
        runner = replace(
            self,
            limits=replace(self.limits, **job.sizes),
            watch=replace(self.watch, checkpointing=checkpointing),
        )
        return runner._solve_job(replace(task, body=Body(data[:length])), given)

    def _solve_job(self, task: Task, given: Given) -> Answer:
        """Solve a job from its stored request, and return the answer.

        The stored request is either a snapshot (the parsed problem and options in binary form), or
        the HTTP body as it was sent.
        """
        if not task.body.data.startswith(MAGIC):
            return self._solve(replace(task, body=read_body(task.body.data, self.limits)), given)
        problem, options, states, origin = read_snapshot(task.body.data)
        if options.threads > (self.limits.most_threads or 1):  # a larger replica has accepted it
            options = replace(options, threads=self.limits.most_threads or 1)
        seconds = _time_limit(task, options)
        solver = Solver(problem)
        solver.basis = None if states is None else start_at(states, problem.columns)
        result = self._guarded(solver, problem, options, seconds, self.watch)
        if origin is not None and solver.basis is not None:
            self._hot_models().save_basis(*origin, solver.basis.states())
        return self._answer(result)

    def _convert(self, task: Task, given: Given, wanted: actions.Convert) -> Answer:
        if wanted.positions and len(task.body.data) > _LARGEST_EDITED:
            message = f"they are given for a text of at most {_LARGEST_EDITED:,} bytes"
            raise TooLargeError.at("query.positions", message)
        positions = Positions() if wanted.positions else None
        request = read_request(task.body, given, self.limits, positions=positions)
        converted = convert(self._snapshot(*request).problem, wanted.to, wanted.form, positions)
        media_type = "application/json" if wanted.to == "json" else "text/plain"
        return Answer(200, converted, "converted", media_type)

    def _tabulate(self, task: Task) -> Answer:
        """Convert the JSON solve result in the body of `task` to CSV.

        Returns an Answer whose body is the CSV. The Answer's `parts` list holds four values, to be
        sent as HTTP headers:

        - the result's status;
        - the result's `proof` field, which says how the status was verified;
        - the objective value;
        - the number of warnings.
        """
        result = result_from(orjson.loads(task.body.data))
        figures = (
            result.status,
            result.proof or "",
            "" if result.objective is None else result.objective,
            len(result.warnings),
        )
        return Answer(
            200, write_csv(result), "table", "text/csv", [str(each).encode() for each in figures]
        )

    def _store_model(self, task: Task, given: Given) -> Answer:
        request = read_request(task.body, given, self.limits, may_be_bare=True)
        return first_draft(self._snapshot(*request), self.limits).answer()

    def _change_model(self, task: Task, change: actions.ChangeModel) -> Answer:
        model = self._hot_models().present(change.model_id)
        if change.versions is not None:
            model.require_version(change.versions)
        return next_draft(model, task.body.data, self.limits).answer()

    def _solve_mathopt(self, task: Task) -> Answer:
        """Solve a request in the format of OR-Tools' MathOpt, and answer in that format.

        If the request's time limit exceeds the task's maximum, the maximum is used instead.
        """
        request, problem, options = read_mathopt(task.body, self.limits)
        time_limit = min(options.time_limit or task.default_time_limit, task.max_time_limit)
        self.send_part(to_json(mathopt_reply(request, problem, overrun_result(0, time_limit))))
        result = self._run(problem, options, time_limit, self.watch)
        reply = to_json(mathopt_reply(request, problem, result))
        self.limits.check_result(len(reply))
        return Answer(200, reply, result.status)

    def _check_batch(self, task: Task, given: Given) -> Answer:
        """Validate the query string, JSON syntax and outer structure of a batch of solve requests.

        The individual solve requests in the batch are not validated here.
        """
        read_options(given)
        validate_batch_outline(parse_json(task.body.data))
        return Answer(200, b"", "valid")

    def _solve_share(self, task: Task, given: Given, share: actions.SolveShare) -> Answer:
        """Solve the part of a batch (a list of solve requests) that was assigned to this process.

        `share.seconds` is the time left for all of these requests together. `given` holds the
        solver options from the URL's query string.

        The results are sent to the parent process as they become ready. The returned Answer only
        marks the end of the task, and has an empty body.
        """

        def solve(
            problem: Problem | StoredProblem, options: Options, seconds: float, watch: Watch
        ) -> Result:
            return self._run(problem, options, min(_time_limit(task, options), seconds), watch)

        assert self.watch is not None
        Share(task.body, given, self.limits, self.watch, self.send_part).solve(solve, share.seconds)
        return Answer(200, b"", "batch")


def _time_limit(task: Task, options: Options) -> float:
    """Return a solve's time limit in seconds: the one in `options`, or else the task's default.

    Raises TooLargeError if `options` asks for more than the task's maximum time limit.
    """
    if options.time_limit is None:
        return min(task.default_time_limit, task.max_time_limit)
    if options.time_limit > task.max_time_limit:
        message = f"this route allows at most {task.max_time_limit:g} seconds"
        if not isinstance(task.action, actions.CheckJob | actions.RunJob):
            message += "; a job, at /v1/jobs, may take longer"
        raise TooLargeError.at("options.time_limit", message)
    return options.time_limit
