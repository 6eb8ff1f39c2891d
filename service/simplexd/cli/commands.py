"""Parsing the command line, running its command, and turning errors into exit codes."""

from __future__ import annotations

import argparse
import os
import re
import signal
import sys
from collections.abc import Sequence
from typing import Any

from simplexd.cli import converting, models, serving, solving, verifying
from simplexd.cli.console import BAD_USAGE, FAILED, complain
from simplexd.model.errors import SimplexdError
from simplexd.model.options import OTHER_NAMES
from simplexd.model.suggestions import suggestion
from simplexd.model.version import VERSION


class _Parser(argparse.ArgumentParser):
    """An argument parser that rejects an unknown flag, and suggests a similar one that it has."""

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        given, unknown = super().parse_known_args(args, namespace)
        if flag := next(
            (each.partition("=")[0] for each in unknown if each.startswith("--")), None
        ):
            flags = re.findall(r"--[\w-]+", self.format_usage())
            meant = "--" + OTHER_NAMES.get(flag[2:].replace("-", "_"), flag[2:])
            hint = suggestion(meant, flags)
            self.exit(BAD_USAGE, f"{self.prog}: error: unrecognized arguments: {flag}{hint}\n")
        return given, unknown


def run(arguments: Sequence[str]) -> int:
    parser = _Parser(prog="simplexd", description="Solves linear programs.")
    parser.add_argument("--version", action="version", version=f"simplexd {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    serving.add_commands(commands.add_parser)
    solving.add_command(commands.add_parser)
    verifying.add_command(commands.add_parser)
    converting.add_command(commands.add_parser)
    models.add_command(commands.add_parser)
    given = parser.parse_args(arguments)
    try:
        exit_code: int = given.run(given)
        sys.stdout.flush()
    except SimplexdError as error:
        is_callers = error.status in (400, 404, 412, 413, 422)
        exit_code = complain(error.detail, BAD_USAGE if is_callers else FAILED)
        for fault in error.errors[1:]:
            complain(f"{fault.location}: {fault.message}", exit_code)
    except BrokenPipeError:  # as in `simplexd ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        exit_code = 128 + signal.SIGPIPE
    except OSError as error:
        exit_code = complain(f"{error.filename or 'output'}: {error.strerror}", BAD_USAGE)
    return exit_code
