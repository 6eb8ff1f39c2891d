"""The cores and the memory that this process may use."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

_CGROUP = Path("/sys/fs/cgroup")
_MEMBERSHIPS = Path("/proc/self/cgroup")


def _cgroups(controller: str) -> Iterator[Path]:
    """Yield the folders of the Linux control groups (cgroups) that may limit this process.

    These are the process's own cgroup and its ancestors. `controller` is the resource that is
    limited, such as "cpu" or "memory".
    """
    try:
        memberships = [line.split(":", 2) for line in _MEMBERSHIPS.read_text().splitlines()]
    except OSError:
        memberships = []
    yield from (_CGROUP, _CGROUP / controller)
    for _, controllers, path in memberships:
        if not controllers or controller in controllers.split(","):
            root, own = _CGROUP / controller if controllers else _CGROUP, Path(path.lstrip("/"))
            yield from (root / each for each in (own, *own.parents))


def _limits(controller: str, *names: str) -> Iterator[list[int]]:
    """Yield the resource limits that Linux control groups (cgroups) set on this process.

    `controller` is the resource, such as "cpu" or "memory", and `names` are the cgroup files that
    state its limit. One list of the integers in those files is yielded for each cgroup that sets a
    limit, from among this process's own and those above it.
    """
    for folder in _cgroups(controller):
        with suppress(OSError, ValueError):
            numbers = [int(word) for name in names for word in (folder / name).read_text().split()]
            if numbers and min(numbers) > 0:
                yield numbers


def usable_cores() -> int:
    """The cores that this process may use, given its affinity and its cgroup's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    quotas = [*_limits("cpu", "cpu.max"), *_limits("cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us")]
    return min([cores or 1, *(math.ceil(quota / period) for quota, period in quotas)])


@cache
def usable_memory() -> int:
    """The machine's memory in bytes, or its cgroup's limit if that is lower."""
    limits = [*_limits("memory", "memory.max"), *_limits("memory", "memory.limit_in_bytes")]
    return min(
        [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"), *(each[0] for each in limits)]
    )
