"""The `simplexd` command."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from simplexd.cli import serving
from simplexd.model.version import VERSION


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="simplexd", description="Solves linear programs.")
    parser.add_argument("--version", action="version", version=f"simplexd {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    serving.add_commands(commands.add_parser)
    given = parser.parse_args(arguments)
    exit_code: int = given.run(given)
    return exit_code
