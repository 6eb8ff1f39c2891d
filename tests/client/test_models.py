"""Stored models and their options, through both clients."""

import asyncio

import pytest

import simplexd
from tests.support.models import BAKERY, OVERBOOKED


def test_the_blocking_client(server):
    with simplexd.Client(server.url) as client:
        model = client.store(BAKERY)
        assert (model.version, model.columns) == (1, 2) and model.id in [
            m.id for m in client.models()
        ]
        scenarios = [model.with_changes({"objective": {"cake": price}}) for price in (0, 7)]
        assert [each.objective for each in client.batch([model, *scenarios])] == [1900, 200, 2200]
        assert (
            client.change(model, {"offset": 100}, version=1).version
            == client.model(model.id).version
            == 2
        )
        with pytest.raises(simplexd.StaleVersionError):
            client.change(model, {"offset": 0}, version=1)
        result = client.solve(model, fields=["solution"])
        assert (result.variable_names, result.solution.tolist()) == (("bread", "cake"), [100, 300])
        assert result.objective is result.stats is None
        assert client.wait(client.submit(model, fields=["objective"])).result.objective == 2000
        assert b"oven" in client.convert(model, "mps")
        client.delete_model(model)
        with pytest.raises(simplexd.NotFoundError):
            client.solve(model)


def test_the_asynchronous_client(server):
    async def use():
        async with simplexd.AsyncClient(server.url) as client:
            model = await client.store(OVERBOOKED)
            repair = (await client.solve(model, repair=True, fields=["repair"])).repair
            await client.change(model, repair.changes)
            assert (await client.solve(model)).objective == repair.objective == 1060
            assert (await client.model(model)).version == (await client.models())[0].version == 2
            await client.delete_model(model)

    asyncio.run(use())


def test_options_that_are_objects_go_beside_a_file(server):
    with simplexd.Client(server.url) as client:
        sweep = {"constraints": {"oven": 1}, "from": 0, "to": 100}
        options = {"sweep": sweep, "repair": {"constraints": {"orders": None}}, "conflict": True}
        there = client.solve(client.convert(OVERBOOKED, "lp"), fields=list(options), **options)
    here = simplexd.solve(OVERBOOKED, **options)
    assert (there.sweep, there.conflict, there.repair.constraints) == (
        here.sweep,
        here.conflict,
        {"oven": 40},
    )
