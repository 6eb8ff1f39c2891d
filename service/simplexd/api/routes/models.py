"""The HTTP routes that store, list, describe, change and delete LP models kept on the server."""

from __future__ import annotations

import asyncio
import random
import re
from typing import Annotated

from fastapi import APIRouter, Header, Query, Request, Response

from simplexd.api.bodies import receive_model
from simplexd.api.errors import json_response, respond
from simplexd.api.parameters import Paging
from simplexd.api.schema import replies
from simplexd.api.schema.openapi import CHANGES_REQUEST, model_request, problems, reply
from simplexd.api.service import service_of, tenant_of
from simplexd.jobs.models.store import ModelRow
from simplexd.model.errors import InvalidOptionError, QueueFullError
from simplexd.model.result import StoredModel
from simplexd.workers.actions import ChangeModel, StoreModel
from simplexd.workers.storing import Draft

router = APIRouter(prefix="/v1/models", tags=["Models"], responses=problems(401, 422, 503))

IfMatch = Annotated[str, Header(description='Do it only at this version, as in "3".')]

_TAG = re.compile(r'(?:W/)?("?)([^",\s]+)\1')
# A change that loses a race with another replica's is checked again, after a random pause that may
# be this much longer each time.
_MOST_TRIES = 60
_PAUSE_SECONDS = 0.002


def _described(head: ModelRow) -> Response:
    return json_response(head.document(), ETag=f'"{head.version}"')


@router.post(
    "",
    status_code=201,
    responses=reply(StoredModel, 201) | problems(400, 404, 408, 412, 413, 429),
    openapi_extra=model_request(options=["relax_integrality"]),
)
async def store_model(request: Request) -> Response:
    """Validate a model and store it. The reply gives the model's id, once the model is on disk.

    To solve the stored model, send `{"problem": {"model": id}}` to /v1/solve. To solve a variant,
    add a `changes` field next to `model`. Such changes apply to that one request, and do not alter
    the stored model.
    """
    service = service_of(request)
    received = await receive_model(request)
    models = service.models_for(request, received.body)
    task = service.task(StoreModel(), received.query, received.body, models=models)
    checked = await service.run_in_pool(task, request, "read")
    if checked.status != 200:
        return respond(checked, request.scope)
    draft = Draft.from_answer(checked)
    head = await service.jobs.models.create(tenant_of(request), draft)
    document = head.document() | {"warnings": draft.warnings}
    return json_response(
        document,
        201,
        ETag=f'"{head.version}"',
        Location=f"{service.settings.root_path}/v1/models/{head.id}",
    )


@router.get("", responses=reply(replies.ModelPage))
async def list_models(request: Request, given: Annotated[Paging, Query()]) -> Response:
    """The caller's models, newest first."""
    models = service_of(request).jobs.models
    page, cursor = given.page_of(
        await models.newest(tenant_of(request).owner, given.before(), given.limit + 1)
    )
    return json_response({"models": [head.document() for head in page], "next_cursor": cursor})


@router.get("/{id}", responses=reply(StoredModel) | problems(404))
async def get_model(request: Request, id: str) -> Response:
    """Get a stored model's version and size. To get the model itself, use /v1/convert."""
    return _described(await service_of(request).jobs.models.get(tenant_of(request).owner, id))


@router.patch(
    "/{id}",
    responses=reply(StoredModel) | problems(400, 404, 408, 412, 413, 429),
    openapi_extra=CHANGES_REQUEST,
)
async def change_model(
    request: Request,
    id: str,
    if_match: IfMatch = "*",
) -> Response:
    """Change a stored model, which makes a new version of it.

    Either all of the changes are made, or none. The reply comes once the new version is stored.
    """
    service, tenant = service_of(request), tenant_of(request)
    received = await receive_model(request)
    if received.query:
        raise InvalidOptionError.at(
            "query", "a change takes no parameters; a version goes in If-Match"
        )
    models, allowed = service.jobs.models, _versions_in(if_match)
    async with models.turn_to_change(tenant.owner, id):
        for tries in range(_MOST_TRIES):
            task = service.task(
                ChangeModel(id, allowed), "", received.body, models.source(tenant.owner, id)
            )
            checked = await service.pool.run(task, tenant, "read")
            if checked.status != 200:
                return respond(checked, request.scope)
            if head := await models.change(
                tenant, id, Draft.from_answer(checked), received.body.data
            ):
                return _described(head)
            await asyncio.sleep(random.uniform(0, tries * _PAUSE_SECONDS))
    raise QueueFullError("Other changes of this model kept coming first; nothing was changed.")


def _versions_in(if_match: str) -> list[int] | None:
    """Return the model version numbers that an If-Match header lists, or None for `*` (any).

    A version may be written with or without quotation marks: `"3"` or `3`.
    """
    tags = [_TAG.fullmatch(tag.strip()) for tag in if_match.split(",")]
    if not all(tags):
        raise InvalidOptionError.at("header['If-Match']", 'expected a version, as in "3"')
    values = [tag[2] for tag in tags if tag]
    if "*" in values:
        return None
    return [int(value) for value in values if re.fullmatch("[0-9]{1,15}", value)]


@router.delete("/{id}", status_code=204, responses=problems(404, 412))
async def delete_model(request: Request, id: str, if_match: IfMatch = "*") -> None:
    """Delete a stored model. Jobs already submitted for it are unaffected, as each has a copy."""
    await service_of(request).jobs.models.delete(
        tenant_of(request).owner, id, _versions_in(if_match)
    )
