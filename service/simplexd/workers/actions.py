"""The actions that a solver process can be asked to perform, such as solving or converting.

Each action is a class whose fields are the action's arguments.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import get_args

from simplexd.analysis.conversion import Form, Format


@dataclass(frozen=True)
class Solve:
    """Solve the request, and answer with its result."""


@dataclass(frozen=True)
class SolveMathOpt:
    """Solve a request written in OR-Tools' MathOpt format, and reply in the same format."""


@dataclass(frozen=True)
class CheckBatch:
    """Validate a batch's query string, JSON syntax and outer structure.

    The individual solve requests that the batch lists are not validated.
    """


@dataclass(frozen=True)
class SolveShare:
    """Solve the requests of a batch that were assigned to one worker, within `seconds` in all."""

    seconds: float


@dataclass(frozen=True)
class CheckJob:
    """Validate a job's request, and answer with the parsed request in binary form, for storing."""


@dataclass(frozen=True)
class RunJob:
    """Solve a job, under the size limits (`sizes`) that were in force when it was submitted.

    The first `request_length` bytes of the task's body are the job's request. Any remaining bytes
    are a checkpoint: solver state saved by an earlier run, from which to resume. New checkpoints
    are made at intervals of `checkpoint_seconds`.
    """

    sizes: dict[str, int]
    checkpoint_seconds: float
    request_length: int


@dataclass(frozen=True)
class Convert:
    """Write the model in another file format, or in its standard or dual form.

    If `positions` is true, the output also gives the location of each bound's number in the
    submitted model file. A model editor can use those locations to change a bound in the file's
    text.
    """

    to: Format
    form: Form
    positions: bool


@dataclass(frozen=True)
class Tabulate:
    """Turn a result's JSON into CSV."""


@dataclass(frozen=True)
class StoreModel:
    """Validate a new model, and answer with its binary form and metadata, ready to be stored."""


@dataclass(frozen=True)
class ChangeModel:
    """Validate changes to a stored model.

    `versions` lists the version numbers to which the caller allows the changes to be applied. The
    changes are refused if the model's current version is not in the list. None allows any version.
    """

    model_id: str
    versions: list[int] | None


Action = (
    Solve
    | SolveMathOpt
    | CheckBatch
    | SolveShare
    | CheckJob
    | RunJob
    | Convert
    | Tabulate
    | StoreModel
    | ChangeModel
)
ACTIONS: dict[str, type[Action]] = {kind.__name__: kind for kind in get_args(Action)}
