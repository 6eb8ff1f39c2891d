"""A solver process's cache of stored models, with their bases and factorisations.

A cached copy may be out of date, or may belong to another tenant. Before a task uses a copy, it
therefore asks the database for the model's current version. That query finds the model only if the
request's API key has access to it.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import psutil

from simplexd.core.warm_start import start_at
from simplexd.editing.changes import apply_changes, changes_from_json
from simplexd.editing.edition import Edition
from simplexd.formats.json.schema import StoredProblem
from simplexd.formats.snapshot import read_snapshot, read_states, write_states
from simplexd.model.errors import NotFoundError, StaleVersionError
from simplexd.model.limits import IN_PROCESS, Limits
from simplexd.model.problem import Indices
from simplexd.solving.solver import Solver
from simplexd.workers.history import HOT_MODELS, CachedVersion, History, Version

# The bytes that a model takes with its engine and its incremental verifier.
_BYTES_PER_ROW_OR_COLUMN = 1200
_BYTES_PER_ENTRY = 200
# Models that are not in use may take _IDLE_SHARE of the memory cap. They are all dropped once the
# process uses more than _CROWDED_SHARE of it.
_IDLE_SHARE = 0.25
_CROWDED_SHARE = 0.5
_SAVE_SECONDS = 2.0  # a model's basis is stored at most this often, since each is a write to disk


@dataclass(slots=True)
class HotModel:
    """A solver process's in-memory copy of one version of a model stored on the service.

    The copy keeps its own solver, so that each solve can warm-start from the previous one.
    """

    id: str
    edition: Edition
    solver: Solver
    version: Version = field(default_factory=Version)
    room: int = 0
    has_solved: bool = False
    saved_at: float | None = None  # when the store last had its basis, and after how many pivots
    saved_pivots: int = 0

    def require_version(self, allowed: list[int]) -> None:
        if self.version.number not in allowed:
            raise StaleVersionError(f"The model is at version {self.version.number}.")

    def states_for(self, edition: Edition) -> Indices | None:
        """Return the solver's last basis, mapped onto the variables and rows of `edition`.

        `edition` is a version of the model, which may have gained or lost variables and rows. The
        array returned holds the basis status of each variable, and then of each row. Returns None
        if the solver has no basis.
        """
        basis = self.solver.basis_for(edition)
        return None if basis is None else basis.states()

    def size(self) -> int:
        problem = self.edition.problem
        return (
            _BYTES_PER_ROW_OR_COLUMN * (problem.rows + problem.columns)
            + _BYTES_PER_ENTRY * problem.nonzeros
        )


class HotModels:
    """A solver process's cache of stored models, which evicts the least recently used model.

    The constructor takes two functions that reach the database. `fetch` returns the data needed to
    load a model or to bring a cached copy up to date. `save` stores a model's basis.
    """

    def __init__(
        self,
        limits: Limits,
        fetch: Callable[[str, CachedVersion], History],
        save: Callable[[str, int, bytes], None],
    ) -> None:
        self._limits = limits
        self._fetch = fetch
        self._save = save
        self._kept: dict[str, HotModel] = {}  # the most recently used comes last
        self._confirmed: set[str] = set()  # ids that the store has confirmed in this task
        self._missing: dict[str, str] = {}  # ids not found in this task, with the error message
        self._in_use: str | None = None

    def begin_task(self, bytes_to_come: int) -> None:
        """Prepare the cache of stored models for a new task.

        `bytes_to_come` estimates the memory that the task needs. If the estimate is over a quarter
        of the process's memory limit, the cache is emptied to make room.

        Every cached model is also marked as unconfirmed. Before the new task uses one, the database
        must confirm that the copy is up to date, and that the API caller may access the model.
        """
        self._confirmed.clear()
        self._missing.clear()
        self._in_use = None
        if bytes_to_come > _IDLE_SHARE * (self._limits.memory_cap or 0) > 0:
            self._kept.clear()

    def give_way(self) -> None:
        """Free memory if this process is using more than half of its memory limit.

        Every cached model is then dropped, except the one that the current task is using.
        """
        idle = self._kept.keys() - {self._in_use}
        cap = self._limits.memory_cap
        if idle and cap and psutil.Process().memory_info().rss > _CROWDED_SHARE * cap:
            for model_id in idle:
                del self._kept[model_id]

    def present(self, model_id: str) -> HotModel:
        """Return a stored model at its current version, loading or updating the cached copy.

        Within one task, the database is consulted only the first time that the model is needed,
        provided that the model stays cached. Raises NotFoundError if the API caller has no such
        model.
        """
        model = self._kept.get(model_id)
        if model is None or model_id not in self._confirmed:
            history = self._history(
                model_id,
                CachedVersion(model.version, model.has_solved) if model else CachedVersion(),
            )
            self._kept.pop(model_id, None)  # so that a failure leaves none that is half-way
            self._kept[model_id] = model = _brought_up_to_date(model_id, model, history)
            self._confirmed.add(model_id)
            self._evict()
        self._in_use = model_id
        return model

    def scenario(self, form: StoredProblem) -> tuple[HotModel, Edition]:
        """Look up the stored model that a request names, and apply the request's changes to a copy.

        `form` is the part of the request that gives the model's id and any changes, such as new
        bounds. Returns a pair: the cache's entry for the model, without the changes, and the
        problem to solve, with the changes.
        """
        model = self.present(form.model)
        if form.version is not None:
            model.require_version([form.version])
        if form.changes is None:
            return model, model.edition
        return model, apply_changes(
            model.edition, form.changes, self._limits, ("problem", "changes")
        )

    def after_solve(self, model: HotModel) -> None:
        """Mark the cached model as solved, and perhaps save its basis to the database.

        The first basis found for this cached copy is always saved. A later basis is saved only if
        the solver has pivoted since the last save, and more than `_SAVE_SECONDS` seconds have
        passed since that save.
        """
        model.has_solved = True
        now, pivots = time.monotonic(), model.solver.pivots
        is_due = model.saved_at is None or (
            pivots > model.saved_pivots and now - model.saved_at > _SAVE_SECONDS
        )
        if is_due and (states := model.states_for(model.edition)) is not None:
            self.save_basis(model.id, model.version.number, states)
            model.saved_at, model.saved_pivots = now, pivots

    def save_basis(self, model_id: str, version: int, states: Indices) -> None:
        self._save(model_id, version, write_states(states))

    def _history(self, model_id: str, held: CachedVersion) -> History:
        if model_id not in self._missing:
            try:
                return self._fetch(model_id, held)
            except NotFoundError as error:
                self._missing[model_id] = error.detail
        raise NotFoundError(self._missing[model_id])

    def _evict(self) -> None:
        """Drop the least recently used models until the cache is small enough.

        The cache may hold at most `HOT_MODELS` models. The most recently used model always stays.
        The others may together take up at most a quarter of the process's memory limit.
        """
        room = _IDLE_SHARE * (self._limits.memory_cap or float("inf"))
        for count, model in enumerate(list(self._kept.values())[-2::-1], 2):
            room -= model.size()
            if room < 0 or count > HOT_MODELS:
                del self._kept[model.id]


def _brought_up_to_date(model_id: str, model: HotModel | None, history: History) -> HotModel:
    """Return an up-to-date copy of a stored model, using the data in `history`.

    If `history` holds a snapshot (the whole model in binary form), a new copy is built from the
    snapshot. Otherwise the existing cached copy, `model`, is updated in place.

    In both cases, the edits listed in `history` are then applied. If `history` holds a basis, the
    copy's next solve warm-starts from that basis.
    """
    if model is None or history.snapshot:
        snapshot = read_snapshot(history.snapshot)
        edition = Edition.first(snapshot.problem)
        model = HotModel(model_id, edition, Solver(edition))
        _start_from(model, snapshot.states)
    for count in range(len(history.changes) + 1):
        if count > 0:  # they were accepted once, so no limit of this replica may refuse them
            changes = changes_from_json(history.changes[count - 1])
            model.edition = apply_changes(model.edition, changes, IN_PROCESS)
        if history.basis and count == history.changes_before_basis:
            _start_from(model, read_states(history.basis, model.edition.problem))
    model.version, model.room = history.version, history.room
    return model


def _start_from(model: HotModel, states: Indices | None) -> None:
    if states is not None:
        model.solver = Solver(model.edition)
        model.solver.basis = start_at(states, model.edition.problem.columns)
        model.saved_at = time.monotonic()
