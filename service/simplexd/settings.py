"""Every setting of the service. Each is a command-line flag and a SIMPLEXD_* variable."""

from __future__ import annotations

import math
import os
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Literal

import psutil
from pydantic import ByteSize, Field, NonNegativeInt, PositiveInt
from pydantic_settings import BaseSettings, SettingsConfigDict

from simplexd.model.limits import Limits

_DEFAULT = Limits()
_CGROUP = Path("/sys/fs/cgroup")

Seconds = Annotated[float, Field(gt=0, le=1e9)]
Size = Annotated[ByteSize, Field(gt=0)]


def _cgroup_numbers(*names: str) -> list[int]:
    """The numbers in these cgroup files, or none if one is missing or sets no limit."""
    try:
        numbers = [int(word) for name in names for word in (_CGROUP / name).read_text().split()]
    except (OSError, ValueError):
        return []
    return numbers if all(number > 0 for number in numbers) else []


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    quota = _cgroup_numbers("cpu.max") or _cgroup_numbers(
        "cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"
    )
    return min(cores or 1, math.ceil(quota[0] / quota[1])) if quota else cores or 1


def usable_memory() -> int:
    limits = _cgroup_numbers("memory.max") or _cgroup_numbers("memory/memory.limit_in_bytes")
    return min([psutil.virtual_memory().total, *limits])


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="SIMPLEXD_",
        env_ignore_empty=True,
        use_attribute_docstrings=True,
        hide_input_in_errors=True,
        frozen=True,
    )

    host: str = "127.0.0.1"
    """The address to listen on."""
    port: Annotated[int, Field(ge=0, le=65535)] = 8000
    """The port to listen on."""
    workers: PositiveInt = Field(default_factory=usable_cores)
    """How many solves run at once. The default is one per usable core."""
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    """The least important kind of message to log."""
    memory_limit: Size | None = None
    """The memory cap of one solve, such as 2GiB. The default shares the machine's out evenly."""
    max_waiting_solves: NonNegativeInt = 256
    """Solves that may wait for a worker; more get 429."""
    solve_time_limit: Seconds = 60
    """The time limit of a solve that gives none."""
    max_solve_time_limit: Seconds = 600
    """The longest time limit that a solve may ask for."""
    max_body_bytes: Size = ByteSize(_DEFAULT.max_body_bytes)
    """The largest body, once unpacked."""
    max_rows: PositiveInt = _DEFAULT.max_rows
    """The most constraints in a model."""
    max_columns: PositiveInt = _DEFAULT.max_columns
    """The most variables in a model."""
    max_nonzeros: PositiveInt = _DEFAULT.max_nonzeros
    """The most nonzeros in a model's matrix."""
    max_trace_steps: PositiveInt = _DEFAULT.max_trace_steps
    """Steps after which a trace is truncated."""

    def limits(self) -> Limits:
        return Limits(**{limit.name: int(getattr(self, limit.name)) for limit in fields(Limits)})

    def memory_cap(self) -> int:
        """By default every process, the API's included, gets an equal share."""
        return self.memory_limit or usable_memory() // (self.workers + 1)
