"""Tiny solves that arrive together are done in step, and each must still get its own answer."""

import asyncio

import httpx


def test_answers_and_errors_do_not_mix(server):
    def request(number):
        if number % 5 == 0:
            return {"problem": {"c": [1], "b_ub": [number]}}
        options = {"ranging": True} if number % 5 == 1 else {}  # which sends it on to the pool
        return {"problem": {"c": [-1], "A_ub": [[1]], "b_ub": [number]}, "options": options}

    async def send_all():
        async with httpx.AsyncClient(base_url=server.url, timeout=60) as client:
            posts = (client.post("/v1/solve", json=request(number)) for number in range(60))
            return await asyncio.gather(*posts)

    for number, reply in enumerate(asyncio.run(send_all())):
        assert reply.status_code == (200 if number % 5 else 422)
        assert reply.json().get("objective") == (-number if number % 5 else None)
