"""The `simplexd verify` command, which checks a saved reply against its model."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from contextlib import suppress

from simplexd.checker.reply import result_in
from simplexd.checker.verdict import TOLERANCE, check_reply
from simplexd.cli.console import BAD_USAGE, FAILED, complain, printable, read_input, warn
from simplexd.formats.body.reader import read_body
from simplexd.formats.json.parser import parse_json
from simplexd.formats.request import read_file
from simplexd.model.errors import SimplexdError, UnreadableError, quote
from simplexd.model.limits import IN_PROCESS

_LOOSEST_TOLERANCE = 1e-2  # the most that a solve accepts
_EPILOG = f"Exit codes: 0 the verdict stands, {FAILED} it does not, {BAD_USAGE} bad input."


def add_command(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    summary = "check a saved result against its model, in rational arithmetic"
    parser = add_parser("verify", help=summary, description=summary, epilog=_EPILOG)
    parser.add_argument(
        "model", metavar="MODEL", help="a JSON, MPS or LP file; - is standard input"
    )
    parser.add_argument(
        "result", metavar="RESULT", help="the JSON of a result or a finished job; or -"
    )
    for name, meaning in (
        ("feasibility", "how far the point may pass a bound, over 1 + the bound's size"),
        ("optimality", "how far the objective may be off, over 1 + its size"),
    ):
        parser.add_argument(
            f"--{name}-tolerance",
            metavar="NUMBER",
            type=_tolerance,
            default=TOLERANCE,
            help=f"{meaning} (default {TOLERANCE:g})",
        )
    parser.add_argument("--relax-integrality", action="store_true", help="accept integer variables")
    parser.set_defaults(run=_run)


def _tolerance(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) <= _LOOSEST_TOLERANCE:
            return float(text)
    raise argparse.ArgumentTypeError(
        f"expected a number from 0 to {_LOOSEST_TOLERANCE}, not {quote(text)}"
    )


def _run(given: argparse.Namespace) -> int:
    if given.model == given.result == "-":
        return complain("only one of MODEL and RESULT can be standard input", BAD_USAGE)
    options = {"relax_integrality": True} if given.relax_integrality else {}
    try:
        problem, _ = read_file(read_input(given.model), options)
    except SimplexdError as error:
        raise type(error)(f"MODEL {given.model}: {error.detail}", error.errors) from None
    warn(problem.warnings)
    try:
        result = result_in(parse_json(read_body(read_input(given.result), IN_PROCESS).data))
        findings = check_reply(
            problem, result, given.feasibility_tolerance, given.optimality_tolerance
        )
    except SimplexdError as error:
        raise UnreadableError.at(f"RESULT {given.result}", error.detail) from None
    for holds, condition, detail in findings:
        print(printable(f"{'holds' if holds else 'FAILS'}  {condition}: {detail}"))
    stands = all(finding.holds for finding in findings)
    print(f"{result['status']}: the verdict {'stands' if stands else 'does not stand'}")
    return 0 if stands else FAILED
