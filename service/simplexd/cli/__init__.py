"""The `simplexd` command."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from collections.abc import Sequence

from simplexd.cli import converting, models, serving, solving
from simplexd.cli.console import BAD_USAGE, FAILED, complain
from simplexd.model.errors import SimplexdError
from simplexd.model.version import VERSION


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command that the arguments name, and return its exit code."""
    parser = argparse.ArgumentParser(prog="simplexd", description="Solves linear programs.")
    parser.add_argument("--version", action="version", version=f"simplexd {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    serving.add_commands(commands.add_parser)
    solving.add_command(commands.add_parser)
    converting.add_command(commands.add_parser)
    models.add_command(commands.add_parser)
    given = parser.parse_args(arguments)
    try:
        exit_code: int = given.run(given)
        sys.stdout.flush()
    except SimplexdError as error:
        exit_code = complain(
            error.detail, BAD_USAGE if error.status in (400, 404, 412, 413, 422) else FAILED
        )
        for fault in error.errors[1:]:
            complain(f"{fault.location}: {fault.message}", exit_code)
    except BrokenPipeError:  # as in `simplexd ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        exit_code = 128 + signal.SIGPIPE
    except OSError as error:
        exit_code = complain(f"{error.filename or 'output'}: {error.strerror}", BAD_USAGE)
    except KeyboardInterrupt:
        exit_code = 128 + signal.SIGINT
    return exit_code
