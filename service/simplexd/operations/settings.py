"""Every setting of the service. Each is a command-line flag and a SIMPLEXD_* variable."""

from __future__ import annotations

import base64
import re
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Literal

from platformdirs import user_data_path
from pydantic import (
    ByteSize,
    Field,
    NonNegativeInt,
    PositiveInt,
    SecretStr,
    ValidationInfo,
    field_validator,
)
from pydantic_settings import BaseSettings, SettingsConfigDict

from simplexd.model.limits import IN_PROCESS, LARGEST_VALUE, Limits
from simplexd.model.machine import usable_cores, usable_memory
from simplexd.operations.tenants import read_tenants
from simplexd.operations.webhook_hosts import WebhookHosts

SQLITE_PREFIX = "sqlite:///"
_POSTGRES_PREFIXES = ("postgresql://", "postgres://")
_DEFAULT = Limits()
LEAST_MEMORY_CAP = 96 * 2**20  # an idle solver process takes two thirds of this
_LEAST_MEMORY_SHARE = 256 * 2**20
_LEAST_BUFFER = 64 * 2**20
_SHORTEST_SECRET = 16  # bytes

Seconds = Annotated[float, Field(gt=0, le=1e9)]
Port = Annotated[int, Field(ge=0, le=65535)]
Size = Annotated[ByteSize, Field(gt=0)]
Count = Annotated[int, Field(gt=0, lt=2**31)]


def _listed(text: str) -> list[str]:
    return [each.strip() for each in text.split(",") if each.strip()]


def _default_database() -> SecretStr:
    return SecretStr(f"{SQLITE_PREFIX}{user_data_path('simplexd') / 'jobs.sqlite3'}")


class Settings(BaseSettings):
    """The service's settings.

    Each comes from a keyword argument if one is given, or else from an environment variable, such
    as SIMPLEXD_PORT for `port`.
    """

    model_config = SettingsConfigDict(
        env_prefix="SIMPLEXD_",
        env_ignore_empty=True,
        use_attribute_docstrings=True,
        hide_input_in_errors=True,
        frozen=True,
    )

    host: str = "127.0.0.1"
    """The address to listen on."""
    port: Port = 8000
    """The port to listen on."""
    worker_port: Port | None = None
    """A port on which `simplexd worker` serves /healthz, /readyz and /metrics."""
    workers: NonNegativeInt = Field(default_factory=usable_cores)
    """How many solves, or jobs, run at once. The default is one per usable core."""
    database: SecretStr = Field(default_factory=_default_database)
    """sqlite:///PATH or postgresql://... The default is a file in the user's data folder."""
    api_keys: SecretStr | None = None
    """Comma-separated keys, one of which every request under /v1 must then carry."""
    tenants: SecretStr | None = None
    """Named tenants with their keys and quotas, in TOML."""
    tenants_file: Path | None = None
    """A file that holds the same, and is read again whenever it changes."""
    webhook_hosts: str = ""
    """Comma-separated hosts, each with or without a port, that callbacks may go to."""
    webhook_secret: SecretStr | None = Field(default=None, validate_default=True)
    """The secret that signs callbacks: whsec_ and then 16 or more random bytes in base64."""
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    """The least important kind of message to log."""
    memory_limit: Size | None = None
    """The memory cap of one solve, such as 2GiB. The default shares the machine's out evenly."""
    max_buffered_bytes: Size | None = None
    """The memory of all the bodies in flight. The default is about twice the largest body."""
    max_connections: Count = 10_000
    """Open connections. Past this the idlest is closed; event streams and waits may take half."""
    request_timeout_seconds: Seconds = 30
    """How long headers may take, and how long a body or a reply may stall."""
    cors_origins: str = ""
    """Comma-separated origins whose pages may call the service from a browser, or * for all."""
    root_path: str = ""
    """The sub-path under which a proxy serves this service, such as /lp."""
    max_waiting_solves: NonNegativeInt = 256
    """Solves that may wait for a worker; more get 429."""
    max_waiting_jobs: NonNegativeInt = 10_000
    """Jobs that may wait for a worker; more get 429."""
    keep_results_seconds: Seconds = 7 * 86_400
    """How long a job is kept after it has ended."""
    lease_seconds: Annotated[float, Field(ge=1, le=86_400)] = 6
    """How long this process may be silent before its running jobs are given to another."""
    max_attempts: Count = 3
    """A job fails once its worker has died this often."""
    checkpoint_seconds: Seconds = 10
    """How often a running job stores its basis, for a later attempt to go on from."""
    unready_seconds: Annotated[float, Field(ge=0, le=86_400)] = 2
    """How long requests are still taken after SIGTERM, while /readyz already fails."""
    drain_seconds: Annotated[float, Field(ge=0, le=86_400)] = 25
    """How long solves in flight may go on after SIGTERM."""
    job_time_limit: Seconds = 3600
    """The time limit of a job that gives none."""
    max_job_time_limit: Seconds = 86_400
    """The longest time limit that a job may ask for."""
    solve_time_limit: Seconds = 60
    """The time limit of a solve that gives none."""
    max_solve_time_limit: Seconds = 600
    """The longest time limit that a solve may ask for."""
    max_body_bytes: Annotated[Size, Field(le=IN_PROCESS.max_body_bytes)] = ByteSize(
        _DEFAULT.max_body_bytes
    )
    """The largest body, once unpacked."""
    max_rows: Annotated[PositiveInt, Field(le=IN_PROCESS.max_rows)] = _DEFAULT.max_rows
    """The most constraints in a model."""
    max_columns: Annotated[PositiveInt, Field(le=IN_PROCESS.max_columns)] = _DEFAULT.max_columns
    """The most variables in a model."""
    max_nonzeros: Annotated[PositiveInt, Field(le=IN_PROCESS.max_nonzeros)] = _DEFAULT.max_nonzeros
    """The most nonzeros in a model's matrix."""
    max_json_depth: Annotated[int, Field(ge=8, le=200)] = _DEFAULT.max_json_depth
    """The deepest nesting of JSON."""
    max_batch_requests: Count = _DEFAULT.max_batch_requests
    """The most requests in a batch."""
    max_result_bytes: Annotated[Size, Field(le=LARGEST_VALUE)] = ByteSize(_DEFAULT.max_result_bytes)
    """The largest result, as JSON."""
    max_stored_bytes: Size = ByteSize(50 * 2**30)
    """The bytes of one tenant's jobs, results and models, past which it can store no more."""
    max_models: NonNegativeInt = 1000
    """The most stored models of one tenant."""
    max_model_bytes: Annotated[Size, Field(le=LARGEST_VALUE)] = ByteSize(_DEFAULT.max_model_bytes)
    """The largest stored model: about 12 bytes a nonzero, and 30 a row or column with its name."""
    max_tableau_rows: Count = _DEFAULT.max_tableau_rows
    """The most constraints for the option `tableau`."""
    max_tableau_columns: Count = _DEFAULT.max_tableau_columns
    """The most variables for the option `tableau`."""
    max_trace_steps: Count = _DEFAULT.max_trace_steps
    """Steps after which a trace is truncated."""

    @field_validator("database")
    @classmethod
    def _check_database(cls, url: SecretStr) -> SecretStr:
        text = url.get_secret_value()
        if not text.startswith((SQLITE_PREFIX, *_POSTGRES_PREFIXES)):
            raise ValueError("expected sqlite:///PATH or postgresql://...")
        if text.removeprefix(SQLITE_PREFIX) in ("", ":memory:"):
            raise ValueError("jobs are kept on disk, so SQLite needs the path of a file")
        return url

    @field_validator("port", "worker_port", mode="before")
    @classmethod
    def _skip_service_link(cls, port: object, about: ValidationInfo) -> object:
        """Replace a port setting of the form `tcp://host:port` with the setting's default.

        If a Kubernetes Service is named simplexd, Kubernetes sets the environment variable
        SIMPLEXD_PORT to such a URL in every pod. That value is not meant as this service's setting.
        """
        is_link = isinstance(port, str) and port.startswith(("tcp://", "udp://", "sctp://"))
        return cls.model_fields[about.field_name or ""].default if is_link else port

    @field_validator("root_path")
    @classmethod
    def _check_root_path(cls, path: str) -> str:
        steps = [step for step in path.split("/") if step]
        if not all(re.fullmatch(r"[\w~-][\w.~-]*", step, re.ASCII) for step in steps):
            raise ValueError("expected a path such as /lp")
        if steps[:1] in (["v1"], ["static"]):
            raise ValueError(f"/{steps[0]} is one of the service's own paths")
        return "".join(f"/{step}" for step in steps)

    @field_validator("cors_origins")
    @classmethod
    def _check_origins(cls, origins: str) -> str:
        for origin in _listed(origins):
            if not re.fullmatch(r"\*|[a-z][a-z0-9+.-]*://[^/\s]+/?", origin):
                raise ValueError("expected origins such as https://app.example.com, or *")
        return origins

    @field_validator("api_keys")
    @classmethod
    def _check_keys(cls, keys: SecretStr | None) -> SecretStr | None:
        if keys is not None and not keys.get_secret_value().replace(",", " ").strip():
            raise ValueError("holds no key; leave it unset to run without keys")
        return keys

    @field_validator("tenants")
    @classmethod
    def _check_tenants(cls, text: SecretStr | None) -> SecretStr | None:
        if text is not None:
            read_tenants(text.get_secret_value())
        return text

    @field_validator("tenants_file")
    @classmethod
    def _check_tenants_file(cls, path: Path | None, about: ValidationInfo) -> Path | None:
        if path is not None:
            if about.data.get("tenants") is not None:
                raise ValueError("give either this or `tenants`")
            try:
                read_tenants(path.read_text("utf-8-sig"))
            except OSError as error:
                raise ValueError(f"cannot be read: {error.strerror}") from None
        return path

    @field_validator("webhook_hosts")
    @classmethod
    def _check_webhook_hosts(cls, hosts: str) -> str:
        WebhookHosts(_listed(hosts))
        return hosts

    @field_validator("webhook_secret")
    @classmethod
    def _check_secret(cls, secret: SecretStr | None, about: ValidationInfo) -> SecretStr | None:
        if secret is None and not about.data.get("webhook_hosts"):
            return None
        text = secret.get_secret_value().removeprefix("whsec_") if secret else ""
        with suppress(ValueError):
            if (
                len(base64.b64decode(text + "=" * (-len(text) % 4), validate=True))
                >= _SHORTEST_SECRET
            ):
                return secret
        raise ValueError("callbacks need a secret, such as whsec_$(openssl rand -base64 32)")

    def has_keys(self) -> bool:
        return any((self.api_keys, self.tenants, self.tenants_file))

    def callback_hosts(self) -> WebhookHosts:
        return WebhookHosts(_listed(self.webhook_hosts))

    def is_cluster(self) -> bool:
        """Whether jobs are kept in PostgreSQL, where other machines can share them."""
        return self.database.get_secret_value().startswith(_POSTGRES_PREFIXES)

    def bare_keys(self) -> list[str]:
        """Return the API keys in the `api_keys` setting, which lists keys without tenant names."""
        return _listed(self.api_keys.get_secret_value()) if self.api_keys else []

    def origins(self) -> list[str]:
        return [origin.rstrip("/") for origin in _listed(self.cors_origins)]

    def buffer_cap(self) -> int:
        """Return the limit on the total bytes of request and reply bodies held in memory at once.

        The default has room for two bodies of the largest allowed size, since a job's request body
        is held both as it was sent and decompressed.
        """
        return self.max_buffered_bytes or max(2 * self.max_body_bytes + 2**20, _LEAST_BUFFER)

    def limits(self) -> Limits:
        sizes = (limit.name for limit in fields(Limits) if limit.name in type(self).model_fields)
        return Limits(
            **{name: int(getattr(self, name)) for name in sizes},
            most_threads=self.workers or None,
            memory_cap=self.memory_cap(),
        )

    def memory_cap(self) -> int:
        """Return the bytes of memory that one solver process may use.

        By default, the usable memory is divided equally among the solver processes.
        """
        if self.memory_limit:
            return max(self.memory_limit, LEAST_MEMORY_CAP)
        return max(usable_memory() // (self.workers + 1), _LEAST_MEMORY_SHARE)
