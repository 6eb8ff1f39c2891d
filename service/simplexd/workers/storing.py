"""Validating a new or changed model in a solver process, and preparing it for storage."""

from __future__ import annotations

from dataclasses import dataclass

import orjson

from simplexd.editing.changes import apply_changes, changes_from_json
from simplexd.formats.snapshot import Snapshot, size_of, write_snapshot
from simplexd.model.errors import TooLargeError
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem
from simplexd.workers.frames import Answer
from simplexd.workers.history import Version
from simplexd.workers.hot_models import HotModel

_LONGEST_NAME = 1000  # in a description; the model itself keeps all of it


@dataclass(slots=True)
class Draft:
    """A new version of a stored model, which has been validated but not yet saved.

    `parent` identifies the version that this one follows. `snapshot` is the whole model in binary
    form, or is empty if only the changes since `parent` are to be saved.
    """

    name: str
    rows: int
    columns: int
    nonzeros: int
    warnings: list[str]
    parent: Version
    snapshot: bytes

    def answer(self) -> Answer:
        fields = [self.name, self.rows, self.columns, self.nonzeros, self.warnings, *self.parent]
        return Answer(200, b"%b\n%b" % (orjson.dumps(fields), self.snapshot), "valid")

    @classmethod
    def from_answer(cls, answer: Answer) -> Draft:
        head, _, snapshot = answer.body.partition(b"\n")
        name, rows, columns, nonzeros, warnings, *parent = orjson.loads(head)
        return cls(name, rows, columns, nonzeros, warnings, Version(*parent), snapshot)


def first_draft(snapshot: Snapshot, limits: Limits) -> Draft:
    """Check a new model's size, and prepare the model for storage as version 1.

    `snapshot` holds the parsed request: the problem and any solver options. The options are not
    stored, and the returned Draft has a warning that names those that were ignored.
    """
    problem, warnings = snapshot.problem, list(snapshot.problem.warnings)
    if unused := snapshot.options.changed().keys() - {"relax_integrality"}:
        warnings.append(
            f"Options are not stored; give {', '.join(sorted(unused))} with each solve."
        )
    _check_size(problem, limits)
    return _draft(
        problem, warnings, Version(), write_snapshot(Snapshot(problem, states=snapshot.states))
    )


def next_draft(model: HotModel, changes: bytes, limits: Limits) -> Draft:
    """Validate `changes` to a stored model, and prepare its next version for storage.

    The cached `model` is not modified.
    """
    edition = apply_changes(model.edition, changes_from_json(changes), limits)
    if (
        not edition.has_matrix_of(model.edition)
        or edition.problem.name != model.edition.problem.name
    ):
        _check_size(edition.problem, limits, model.edition.problem)
    snapshot = b""
    if len(changes) > model.room:
        snapshot = write_snapshot(Snapshot(edition.problem, states=model.states_for(edition)))
    return _draft(edition.problem, [], model.version, snapshot)


def _draft(problem: Problem, warnings: list[str], parent: Version, snapshot: bytes) -> Draft:
    shape = problem.rows, problem.columns, problem.nonzeros
    return Draft(problem.name[:_LONGEST_NAME], *shape, warnings, parent, snapshot)


def _check_size(problem: Problem, limits: Limits, before: Problem | None = None) -> None:
    """Raise TooLargeError if `problem` exceeds the size limit for a stored model.

    `before` is the model's previous version, if any. A model over the limit is still allowed if it
    is no larger than that version.
    """
    size = size_of(problem)
    if size > limits.max_model_bytes and (before is None or size > size_of(before)):
        raise TooLargeError(
            f"The model would take {size:,} bytes, and a stored one may take "
            f"{limits.max_model_bytes:,}."
        )
