"""The blocking and asyncio HTTP clients. Both take their requests and retries from calls.py."""

from simplexd.client.asynchronous import AsyncClient
from simplexd.client.blocking import Client

__all__ = ["AsyncClient", "Client"]
