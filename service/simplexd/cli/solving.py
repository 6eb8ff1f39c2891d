"""The `simplexd solve` command, which solves a file in this process or on a service."""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from simplexd.cli import scenarios
from simplexd.cli.arguments import JSON_HELP, client_at, json_argument
from simplexd.cli.console import BAD_USAGE, FAILED, complain, read_input, warn
from simplexd.cli.report import print_report, print_scenarios
from simplexd.editing.edition import Edition
from simplexd.formats.body.reader import read_body
from simplexd.formats.json.options import option_from_text, option_schemas
from simplexd.formats.json.parser import parse_json
from simplexd.formats.json.reply import outcome_document, result_document, to_json
from simplexd.formats.request import read_file, read_options
from simplexd.model.errors import InvalidOptionError, SimplexdError
from simplexd.model.limits import IN_PROCESS
from simplexd.model.options import OPTION_NAMES, Options
from simplexd.model.problem import Problem
from simplexd.model.result import Progress, Result
from simplexd.solving.pipeline import Watch, solve_problem

EXIT_CODES = {
    "optimal": 0,
    "infeasible": 3,
    "unbounded": 4,
    "iteration_limit": 5,
    "time_limit": 5,
    "numerical_error": 6,
}
_EPILOG = (
    f"Exit codes: 0 optimal, {FAILED} the service failed or cannot be reached, "
    f"{BAD_USAGE} bad input, 3 infeasible, 4 unbounded, 5 stopped at a limit, 6 numerical error."
)
_REDRAW_SECONDS = 0.1  # also the wait before the first drawing, so a quick solve shows none


def add_command(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    summary = "solve a model, here or on a service"
    parser = add_parser("solve", help=summary, description=summary, epilog=_EPILOG)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "file", metavar="FILE", nargs="?", help="a JSON, MPS or LP file; - is standard input"
    )
    source.add_argument("--model", metavar="ID", help="a model that is stored at --url")
    parser.add_argument(
        "--changes",
        metavar="JSON",
        help=f"changes for this solve, or a list of them as scenarios: {JSON_HELP}",
    )
    parser.add_argument("--url", help="solve as a job there; the key comes from SIMPLEXD_API_KEY")
    parser.add_argument("--json", action="store_true", help="print the result as the API gives it")
    parser.add_argument("--all", action="store_true", help="print long tables whole")
    parser.add_argument(
        "--basis", metavar="FILE", help="start from the output of an earlier --json"
    )
    for name, schema in option_schemas().items():
        if name != "basis":
            _add_flag(parser, name, schema)
    parser.add_argument(
        "--repair-weights", metavar="JSON", help=f"--repair, with weights: {JSON_HELP}"
    )
    parser.set_defaults(run=_run)


def _add_flag(parser: argparse.ArgumentParser, name: str, schema: dict[str, Any]) -> None:
    """Add the flag of an option. Its value is left to the options' own validation."""
    flag = "--" + name.replace("_", "-")
    text = schema["description"].replace("`", "").replace("%", "%%")
    if "enum" in schema:
        parser.add_argument(
            flag, metavar="NAME", help=f"{text} One of {', '.join(schema['enum'])}."
        )
    elif "$ref" in schema:
        parser.add_argument(flag, metavar="JSON", help=f"{text} {JSON_HELP}.")
    elif schema["type"] == "array":
        parser.add_argument(flag, metavar="A,B", help=text)
    elif schema["type"] != "boolean":
        parser.add_argument(flag, metavar="NUMBER", help=text)
    elif schema["default"] is None:
        parser.add_argument(flag, action=argparse.BooleanOptionalAction, help=text)
    else:
        parser.add_argument(flag, action="store_const", const=True, help=text)


def _run(given: argparse.Namespace) -> int:
    flags = _options_in(given)
    changes = given.changes and json_argument(given.changes, "--changes")
    if given.model and not given.url:
        return complain("--model needs the --url of the service that has it", BAD_USAGE)
    problem, options = (
        (None, read_options(flags)) if given.model else read_file(read_input(given.file), flags)
    )
    if isinstance(changes, list):
        return _run_scenarios(given, problem or given.model, changes, options)
    if problem is not None and changes is not None:
        problem = scenarios.changed(Edition.first(problem), changes).problem
    with _progress_line() as show:
        if problem is None or given.url:
            sent = problem or {"model": given.model, "changes": changes}
            result = _solve_remotely(given.url, sent, options, show)
        else:
            result = solve_problem(problem, options, watch=Watch(show))
    if result is None:
        return complain("the job was cancelled on the service", FAILED)
    if given.json:
        sys.stdout.buffer.write(to_json(result_document(result)) + b"\n")
    else:
        warn(result.warnings)
        print_report(problem, result, given.all)
    return EXIT_CODES[result.status]


def _options_in(given: argparse.Namespace) -> dict[str, Any]:
    """The options that the flags give, not yet validated."""
    flags = {name: value for name in OPTION_NAMES if (value := getattr(given, name)) is not None}
    for name, value in flags.items():
        if name == "basis":
            flags[name] = _basis_in(value)
        elif name == "sweep":
            flags[name] = json_argument(value, "--sweep")
        elif isinstance(value, str):
            flags[name] = option_from_text(name, value)
    if given.repair_weights:
        flags["repair"] = json_argument(given.repair_weights, "--repair-weights")
    return flags


def _run_scenarios(
    given: argparse.Namespace, model: Problem | str, changes: list[Any], options: Options
) -> int:
    """Solve and print the scenarios. The exit code is that of the first that is not optimal."""
    if not changes:
        return complain("--changes: the list holds no scenario", BAD_USAGE)
    if isinstance(model, str) or given.url:
        outcomes = scenarios.solve_there(given.url, model, changes, options)
    else:
        with _progress_line() as show:
            outcomes = scenarios.solve_here(model, changes, options, show)
    if given.json:
        sys.stdout.buffer.write(to_json({"results": list(map(outcome_document, outcomes))}) + b"\n")
    else:
        warn(
            dict.fromkeys(
                text for each in outcomes if isinstance(each, Result) for text in each.warnings
            )
        )
        wants_more = (
            options.analyses() or options.trace or set(options.fields or ()) - {"objective"}
        )
        print_scenarios(outcomes, bool(wants_more or given.all), given.all)
    codes = (
        EXIT_CODES[each.status] if isinstance(each, Result) else BAD_USAGE for each in outcomes
    )
    return next(filter(None, codes), 0)


def _basis_in(path: str) -> Any:
    """Read the basis from a file that holds an earlier --json result, or only its basis."""
    try:
        earlier = parse_json(read_body(read_input(path), IN_PROCESS).data)
    except SimplexdError as error:
        message = f"expected the output of an earlier --json ({error.detail})"
        raise InvalidOptionError.at(f"--basis {path}", message) from None
    return earlier.get("basis", earlier) if isinstance(earlier, dict) else earlier


def _solve_remotely(
    url: str, problem: Problem | dict[str, Any], options: Options, show: Callable[[Progress], None]
) -> Result | None:
    """Solve as a job on a service, and return its result, or None if it was cancelled.

    The job is deleted afterwards, also if this command is interrupted.
    """
    read = problem.warnings if isinstance(problem, Problem) else ()
    with client_at(url) as client:
        job = client.submit(problem, **options.changed())
        try:
            for event in client.events(job):
                if event.progress is not None:
                    show(event.progress)
                elif event.job is not None and event.job.error is not None:
                    raise event.job.error
                elif event.result is not None:
                    event.result.warnings = list(dict.fromkeys([*read, *event.result.warnings]))
                    return event.result
        finally:
            with suppress(SimplexdError):
                client.delete(job)
    return None


@contextmanager
def _progress_line() -> Iterator[Callable[[Progress], None]]:
    """Give a function that shows progress on one line, redrawn in place, on a terminal only."""
    next_redraw = time.monotonic() + _REDRAW_SECONDS

    def show(progress: Progress) -> None:
        nonlocal next_redraw
        if sys.stderr.isatty() and time.monotonic() >= next_redraw:
            next_redraw = time.monotonic() + _REDRAW_SECONDS
            goal = "infeasibility" if progress.phase == 1 else "objective"
            line = f"{progress.iteration:,} iterations"
            if progress.objective is not None:
                line = f"phase {progress.phase}, {line}, {goal} {progress.objective:.8g}"
            print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if sys.stderr.isatty():
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
