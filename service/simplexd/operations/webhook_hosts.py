"""The allow-list of hosts that the service may notify, by webhook, when a job ends."""

from __future__ import annotations

import re
from collections.abc import Iterable

import httpx

_ENTRY = re.compile(r"(?:([\w.-]+)|\[([0-9a-f:.]+)\])(?::([0-9]{1,5}))?", re.ASCII)
_DEFAULT_PORTS = {"http": 80, "https": 443}


class WebhookHosts:
    """The operator's allow-list of hosts for webhook callbacks, each with an optional port.

    Host names are compared as text, without a DNS lookup.
    """

    def __init__(self, entries: Iterable[str]) -> None:
        """Parse entries of the form `host` or `host:port`. Raises ValueError for any other."""
        self._listed: set[tuple[str, int | None]] = set()
        for entry in entries:
            if (parts := _ENTRY.fullmatch(entry.lower())) is None:
                raise ValueError("expected hosts such as hooks.example.com or 127.0.0.1:9000")
            self._listed.add((parts[1] or parts[2], int(parts[3]) if parts[3] else None))
        self.names = frozenset(name for name, _ in self._listed)

    def admit(self, text: str) -> httpx.URL:
        """Parse a webhook's URL, check that its host is on the allow-list, and return the URL.

        Raises ValueError if the URL is invalid or not allowed. The URL is parsed with httpx, the
        library that later sends the webhook, so the check and the request cannot disagree about the
        host.
        """
        if not self._listed:
            raise ValueError("this service lists no `webhook_hosts`, so it makes no callbacks")
        try:
            url = httpx.URL(text)
        except (httpx.InvalidURL, UnicodeError):
            raise ValueError("expected a URL") from None
        if url.scheme not in _DEFAULT_PORTS or url.userinfo or not 0 <= (url.port or 0) < 2**16:
            raise ValueError("expected an http or https URL without a user or a password")
        name, port = host_of(url), port_of(url)
        if not self._listed & {(name, None), (name, port)}:
            raise ValueError("its host is not one of this service's `webhook_hosts`")
        return url


def host_of(url: httpx.URL | str) -> str:
    return httpx.URL(url).raw_host.decode().lower()


def port_of(url: httpx.URL | str) -> int:
    url = httpx.URL(url)
    return _DEFAULT_PORTS[url.scheme] if url.port is None else url.port
