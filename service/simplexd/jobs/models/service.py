"""Asynchronous access to stored models, for the API's routes and for the solver processes."""

from __future__ import annotations

import asyncio
import re
import weakref
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from simplexd.jobs.access import Outcome, StoreCall
from simplexd.jobs.models.store import ModelRow, ModelStore
from simplexd.model.errors import NotFoundError, NotReadyError, quote
from simplexd.operations.tenants import Tenant
from simplexd.workers.history import CachedVersion, History
from simplexd.workers.storing import Draft

MODEL_ID = re.compile(r"[0-9a-f]{32}")


class Models:
    """The async methods that create, read, change and delete LP models stored in the database.

    A method raises NotReadyError if the database fails. It raises NotFoundError if the model asked
    for does not exist or belongs to another owner.
    """

    def __init__(self, store: ModelStore, call: StoreCall, most_bytes: int) -> None:
        self._store = store
        self._call = call
        self._most_bytes = most_bytes
        self._turns: weakref.WeakValueDictionary[tuple[str, str], asyncio.Lock]
        self._turns = weakref.WeakValueDictionary()
        self._saving: dict[str, asyncio.Task[None]] = {}

    def source(self, owner: str, likely_model: str | None = None) -> RequestModels:
        """Return the object through which one HTTP request reads the models that `owner` stored.

        `likely_model` is a guess at the id of the model that the request will use. The guess helps
        to choose a solver process that already has that model cached.
        """
        return RequestModels(self, owner, likely_model)

    def turn_to_change(self, owner: str, model_id: str) -> asyncio.Lock:
        """Return the asyncio lock to hold while changing the given stored model.

        The lock makes requests in this process change the model one at a time.
        """
        return self._turns.setdefault((owner, model_id), asyncio.Lock())

    async def create(self, tenant: Tenant, draft: Draft) -> ModelRow:
        return await self._call(
            partial(self._store.create, tenant, draft), size=len(draft.snapshot)
        )

    async def change(
        self, tenant: Tenant, model_id: str, draft: Draft, changes: bytes
    ) -> ModelRow | None:
        """Store a model's next version, and return the model's updated metadata.

        `draft` is the validated new version, and `changes` is the JSON of the edits that produce
        it. Returns None if the model has been changed or deleted since `draft` was validated.
        """
        work = partial(self._store.change, tenant, model_id, draft, changes)
        return await self._call(work, size=len(draft.snapshot) + len(changes))

    async def get(self, owner: str, model_id: str) -> ModelRow:
        return await self._found(model_id, partial(self._store.head, owner, model_id))

    async def newest(self, owner: str, before: int | None, count: int) -> list[ModelRow]:
        return await self._call(partial(self._store.newest, owner, before, count))

    async def delete(self, owner: str, model_id: str, versions: list[int] | None) -> None:
        await self._found(model_id, partial(self._store.delete, owner, model_id, versions))

    async def history(
        self, owner: str, model_id: str, held: CachedVersion, head: ModelRow | None
    ) -> tuple[ModelRow, History]:
        """Read what a solver process needs to update its cached copy of a stored model.

        `held` says which version the process has cached. `head` is the metadata of the version
        wanted, or None for the current version.

        Returns the model's metadata and a History. The History holds the changes to apply, preceded
        by a full copy of the model if the cached copy cannot be used.
        """
        work = partial(self._store.history, owner, model_id, held, head)
        return await self._found(model_id, work, 0 if held.version.number else self._most_bytes)

    def save_basis(self, model_id: str, version: int, states: bytes) -> None:
        """Start saving a simplex basis for this `version` of a stored model, without waiting.

        `states` is the serialised basis, which later solves can use as a warm start. Does nothing
        if a basis for the same model is already being saved.
        """

        async def save() -> None:
            with suppress(NotReadyError):
                await self._call(partial(self._store.save_basis, model_id, version, states))

        if model_id not in self._saving:
            self._saving[model_id] = saving = asyncio.create_task(save())
            saving.add_done_callback(lambda _: self._saving.pop(model_id))

    async def _found(
        self, model_id: str, work: Callable[[], Outcome | None], size: int = 0
    ) -> Outcome:
        if MODEL_ID.fullmatch(model_id) and (found := await self._call(work, size=size)):
            return found
        raise NotFoundError(f"There is no model {quote(model_id)}.")


class RequestModels:
    """Gives one HTTP request access to a tenant's stored LP models.

    It reads the models, and saves simplex bases for warm starts. Once the request has read a model,
    every later read gets that same version, even if the model is changed meanwhile. This holds for
    all of the request's tasks, such as the solves in a batch.

    This class implements the protocol `workers.history.ModelSource`.
    """

    __slots__ = ("_heads", "_models", "_owner", "_turn", "likely_model")

    def __init__(self, models: Models, owner: str, likely_model: str | None) -> None:
        self.likely_model = likely_model
        self._models = models
        self._owner = owner
        self._heads: dict[str, ModelRow] = {}
        self._turn: asyncio.Lock | None = None

    async def history(self, model_id: str, held: CachedVersion) -> History:
        self._turn = self._turn or asyncio.Lock()
        async with self._turn:
            head = self._heads.get(model_id)
            self._heads[model_id], history = await self._models.history(
                self._owner, model_id, held, head
            )
        return history

    def save_basis(self, model_id: str, version: int, states: bytes) -> None:
        self._models.save_basis(model_id, version, states)
