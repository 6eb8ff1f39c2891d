"""Sizing: the limits of every cgroup above this process count, and the memory cap has a floor."""

import pytest

from simplexd.model import machine
from simplexd.operations import settings


@pytest.mark.parametrize(
    ("memberships", "files"),
    [
        (
            "0::/system.slice/lp.service\n",
            {
                "system.slice/memory.max": "50000000",
                "system.slice/lp.service/memory.max": "max",
                "system.slice/lp.service/cpu.max": "50000 100000",
            },
        ),
        (
            "4:memory:/lp\n3:cpu,cpuacct:/lp\n",
            {
                "memory/lp/memory.limit_in_bytes": "50000000",
                "cpu/cpu.cfs_quota_us": "-1",
                "cpu/lp/cpu.cfs_quota_us": "100000",
                "cpu/lp/cpu.cfs_period_us": "100000",
            },
        ),
    ],
)
def test_the_limits_of_a_service_manager_are_found(tmp_path, monkeypatch, memberships, files):
    for name, text in (files | {"memberships": memberships}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_CGROUP", tmp_path)
    monkeypatch.setattr(machine, "_MEMBERSHIPS", tmp_path / "memberships")
    assert (machine.usable_cores(), machine.usable_memory.__wrapped__()) == (1, 50_000_000)


def test_a_process_always_gets_enough_memory_to_solve_in(monkeypatch):
    monkeypatch.setattr(settings, "usable_memory", lambda: 2**30)
    assert settings.Settings(workers=31).memory_cap() == 256 * 2**20
    assert settings.Settings(memory_limit="32MiB").memory_cap() == 96 * 2**20


def test_the_variables_that_kubernetes_sets_for_a_service_are_passed_over(monkeypatch):
    for name in ("SIMPLEXD_PORT", "SIMPLEXD_WORKER_PORT"):
        monkeypatch.setenv(name, "tcp://10.0.0.7:8000")
    assert (settings.Settings().port, settings.Settings().worker_port) == (8000, None)
