"""Clients of the HTTP service. What they send and how they retry is in calls.py, for both."""

from simplexd.client.asynchronous import AsyncClient
from simplexd.client.blocking import Client

__all__ = ["AsyncClient", "Client"]
