"""Writes the output files of the command-line tool, and reads a starting basis from a file."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from simplexd.cli.console import complain, read_input
from simplexd.formats.body.reader import read_body
from simplexd.formats.json.parser import parse_json
from simplexd.formats.json.reply import result_document, to_json
from simplexd.formats.mps.basis import read_basis, write_basis
from simplexd.formats.results import write_csv, write_solution
from simplexd.model.errors import InvalidOptionError, SimplexdError
from simplexd.model.limits import IN_PROCESS
from simplexd.model.problem import Problem
from simplexd.model.result import Result

_WRITERS: dict[str, Callable[[Result], bytes]] = {
    ".csv": write_csv,
    ".json": lambda result: to_json(result_document(result)) + b"\n",
    ".sol": write_solution,
    ".bas": write_basis,
}


def output_path(name: str) -> Path:
    """Validate an output file's extension and folder, so that a mistake shows before the solve."""
    path = Path(name)
    if path.suffix.lower() not in _WRITERS:
        raise argparse.ArgumentTypeError(f"expected a name that ends in {', '.join(_WRITERS)}")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {path.parent}")
    return path


def write_result(path: Path, result: Result) -> None:
    if path.suffix.lower() == ".bas" and result.basis is None:
        complain(f"warning: the result has no basis, so {path} was not written", 0)
    else:
        write_whole(path, _WRITERS[path.suffix.lower()](result))


def basis_in(path: str, problem: Problem | None) -> Any:
    """Read a starting basis from a file, and return it as a value for the `basis` option.

    The file may be an MPS basis file, an earlier result as JSON, or just that result's `basis`
    field as JSON. An MPS basis needs `problem`, for the names of the variables and constraints.
    """
    try:
        body = read_body(read_input(path), IN_PROCESS)
        if body.is_json:
            earlier = parse_json(body.data)
            return earlier.get("basis", earlier) if isinstance(earlier, dict) else earlier
        if problem is None:
            raise InvalidOptionError("an MPS basis needs the model's file")
        return read_basis(body.data, problem.all_variable_names(), problem.all_constraint_names())
    except SimplexdError as error:
        message = f"expected an MPS basis, or the output of an earlier --json ({error.detail})"
        raise InvalidOptionError.at(f"--basis {path}", message) from None


def write_whole(target: Path, data: bytes) -> None:
    """Write `data` to the file `target`. If writing fails, an existing file is left intact."""
    if not target.is_file():
        target.write_bytes(data)
        return
    target = target.resolve()
    draft = target.with_name(f".{target.name}.draft")
    try:
        draft.write_bytes(data)
        draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
