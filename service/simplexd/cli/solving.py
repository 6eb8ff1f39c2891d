"""The `simplexd solve` command, which solves a file in this process or on a service."""

from __future__ import annotations

import argparse
import signal
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from simplexd.cli import scenarios
from simplexd.cli.arguments import JSON_HELP, client_at, json_argument
from simplexd.cli.console import BAD_USAGE, FAILED, complain, read_input, warn
from simplexd.cli.outputs import basis_in, output_path, write_result
from simplexd.cli.progress import Interruptible, showing_progress
from simplexd.cli.report import print_report, print_scenarios
from simplexd.editing.edition import Edition
from simplexd.formats.json.options import option_from_text, option_schemas
from simplexd.formats.json.reply import outcome_document, result_document, to_json
from simplexd.formats.request import read_file, read_options
from simplexd.model.errors import SimplexdError
from simplexd.model.options import OPTION_NAMES, Options
from simplexd.model.problem import Problem
from simplexd.model.result import Progress, Result
from simplexd.solving.run import Watch
from simplexd.solving.solver import Solver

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
    f"{BAD_USAGE} bad input, 3 infeasible, 4 unbounded, 5 stopped at a limit or doubtful, "
    "6 numerical error, 130 interrupted."
)
INTERRUPTED = 128 + signal.SIGINT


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
    parser.add_argument("--quiet", action="store_true", help="show no progress")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=output_path,
        action="append",
        default=[],
        help="also write the result, as .csv, .sol, .bas (a basis) or .json; may be repeated",
    )
    parser.add_argument(
        "--basis",
        metavar="FILE",
        help="start from an MPS basis, or the output of an earlier --json",
    )
    for name, schema in option_schemas().items():
        if name != "basis":
            _add_flag(parser, name, schema)
    parser.add_argument(
        "--repair-weights", metavar="JSON", help=f"--repair, with weights: {JSON_HELP}"
    )
    parser.set_defaults(run=_run)


def _add_flag(parser: argparse.ArgumentParser, name: str, schema: dict[str, Any]) -> None:
    """Add the command-line flag for a solver option. Its value is validated later."""
    flag = "--" + name.replace("_", "-")
    text = schema["description"].replace("`", "").replace("%", "%%")
    if "enum" in schema:
        parser.add_argument(
            flag, metavar="NAME", help=f"{text} One of {', '.join(schema['enum'])}."
        )
    elif "$ref" in schema or "$ref" in schema.get("items", ()):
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
        options = _with_basis(options, given, problem)
        return _run_scenarios(given, problem or given.model, changes, options)
    if problem is not None and changes is not None:
        problem = scenarios.changed(Edition.first(problem), changes).problem
    options = _with_basis(options, given, problem)
    is_interrupted = False
    with showing_progress(given.quiet) as show:
        if problem is None or given.url:
            sent = problem or {"model": given.model, "changes": changes}
            result = _solve_remotely(given.url, sent, options, show)
        else:
            with Interruptible(show) as on_progress:
                result = Solver(problem).solve(options, watch=Watch(on_progress))
            is_interrupted = on_progress.is_interrupted
    if result is None:
        return complain("the job was cancelled on the service", FAILED)
    if is_interrupted and result.as_proved().status == "time_limit":
        _keep_progress(result, given.output)
    try:
        for path in given.output:
            write_result(path, result)
    finally:  # print the result even if a file cannot be written
        if given.json:
            sys.stdout.buffer.write(to_json(result_document(result)) + b"\n")
        else:
            warn(result.warnings)
            print_report(problem, result, given.all)
    return INTERRUPTED if is_interrupted else _exit_code(result)


def _exit_code(result: Result) -> int:
    return EXIT_CODES[result.as_proved().status]


def _with_basis(options: Options, given: argparse.Namespace, problem: Problem | None) -> Options:
    if given.basis is None:
        return options
    return read_options(options.changed() | {"basis": basis_in(given.basis, problem)})


def _keep_progress(result: Result, outputs: list[Path]) -> None:
    """Arrange for an interrupted solve's basis to be saved, and print how to resume from it.

    `outputs` lists the files that the caller is about to write. Only a .bas or .json file can hold
    a basis. If the list has neither, the path of a temporary .bas file is appended to it.
    """
    result.message = "The solve was interrupted."
    if result.basis is None:
        return
    kept = next((path for path in outputs if path.suffix.lower() in (".bas", ".json")), None)
    if kept is None:
        outputs.append(kept := Path(tempfile.mkdtemp(prefix="simplexd-")) / "interrupted.bas")
    complain(f"interrupted; to go on from here, add --basis {kept}", 0)


def _options_in(given: argparse.Namespace) -> dict[str, Any]:
    """Collect the solver options from the parsed command-line flags, without validating them."""
    flags = {name: value for name in OPTION_NAMES if (value := getattr(given, name)) is not None}
    flags.pop("basis", None)  # which is read once the model's names are known
    for name, value in flags.items():
        if name in ("pivots", "sweep"):
            flags[name] = json_argument(value, f"--{name}")
        elif isinstance(value, str):
            flags[name] = option_from_text(name, value)
    if given.repair_weights:
        flags["repair"] = json_argument(given.repair_weights, "--repair-weights")
    return flags


def _run_scenarios(
    given: argparse.Namespace, model: Problem | str, changes: list[Any], options: Options
) -> int:
    """Solve `model` once for each entry of `changes`, print the results, and return an exit code.

    Each entry is a scenario: one set of changes to the model. The exit code is 0 if every scenario
    is solved to optimality. Otherwise it is the code for the first scenario that is not. `given`
    holds the parsed command-line arguments.
    """
    if not changes:
        return complain("--changes: the list holds no scenario", BAD_USAGE)
    if given.output:
        return complain("-o takes one result; for scenarios use --json", BAD_USAGE)
    if isinstance(model, str) or given.url:
        outcomes = scenarios.solve_there(given.url, model, changes, options)
    else:
        with showing_progress(given.quiet) as show:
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
    codes = (_exit_code(each) if isinstance(each, Result) else BAD_USAGE for each in outcomes)
    return next(filter(None, codes), 0)


def _solve_remotely(
    url: str, problem: Problem | dict[str, Any], options: Options, show: Callable[[Progress], None]
) -> Result | None:
    """Solve `problem` as a job on the service at `url`, and return the result.

    Returns None if the job was cancelled. Progress reports are passed to `show`. The job is deleted
    from the service afterwards, even if this command is interrupted.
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
