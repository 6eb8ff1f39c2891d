"""The `simplexd convert` command, which rewrites a model file as JSON, MPS or LP.

It can also convert the linear program to standard form, or to its dual.
"""

from __future__ import annotations

import argparse
import bz2
import gzip
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

from simplexd.analysis.conversion import Form, Format, convert
from simplexd.cli.arguments import JSON_HELP, json_argument
from simplexd.cli.console import BAD_USAGE, complain, read_input, warn
from simplexd.cli.outputs import write_whole
from simplexd.cli.scenarios import changed
from simplexd.editing.edition import Edition
from simplexd.formats.request import read_file

_PACKERS: dict[str, Callable[[bytes], bytes]] = {".gz": gzip.compress, ".bz2": bz2.compress}


def add_command(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    summary = "write a model in another format or form"
    parser = add_parser("convert", help=summary, description=summary)
    parser.add_argument("source", metavar="IN", help="a JSON, MPS or LP file; - is standard input")
    parser.add_argument(
        "target", metavar="OUT", help="ends in .json, .mps or .lp, then perhaps .gz or .bz2; or -"
    )
    parser.add_argument("--to", choices=get_args(Format), help="the format, if OUT does not tell")
    parser.add_argument("--form", choices=get_args(Form), default="original")
    parser.add_argument("--relax-integrality", action="store_true", help="accept integer variables")
    parser.add_argument("--changes", metavar="JSON", help=f"changes to make first: {JSON_HELP}")
    parser.set_defaults(run=_run)


def _run(given: argparse.Namespace) -> int:
    target = Path(given.target)
    pack = _PACKERS.get(target.suffix.lower())
    to: Any = given.to or Path(target.stem if pack else target).suffix.lower().removeprefix(".")
    if to not in get_args(Format):
        return complain(
            "OUT does not end in .json, .mps or .lp; name the format with --to", BAD_USAGE
        )
    options = {"relax_integrality": True} if given.relax_integrality else {}
    problem, _ = read_file(read_input(given.source), options)
    if given.changes:
        problem = changed(Edition.first(problem), json_argument(given.changes, "--changes")).problem
    warn(problem.warnings)
    converted = convert(problem, to, given.form)
    if given.target == "-":
        sys.stdout.buffer.write(converted)
    else:
        write_whole(target, pack(converted) if pack else converted)
    return 0
