"""The commands that run the service."""

from __future__ import annotations

import argparse
from collections.abc import Callable

from pydantic import ValidationError

from simplexd.cli.console import BAD_USAGE, complain
from simplexd.operations.settings import Settings

_ONLY_FOR_SERVE = (
    "port",
    "api_keys",
    "drain_seconds",
    "max_waiting_jobs",
    "max_waiting_solves",
    "max_buffered_bytes",
    "max_stored_bytes",
    "max_attempts",
    "cors_origins",
    "root_path",
    "unready_seconds",
    "tenants",
    "tenants_file",
    "webhook_hosts",
    "webhook_secret",
)


def add_commands(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the subcommands `serve` and `worker` to the command-line parser.

    Each subcommand gets one flag for every service setting that the subcommand uses.
    """
    for command, summary, left_out in (
        ("serve", "run the HTTP service", ("worker_port",)),
        ("worker", "run jobs from a PostgreSQL database", _ONLY_FOR_SERVE),
    ):
        epilog = "Each flag is also a variable: --max-rows is SIMPLEXD_MAX_ROWS."
        parser = add_parser(command, help=summary, description=summary, epilog=epilog)
        parser.set_defaults(run=_run, command=command)
        for name, setting in Settings.model_fields.items():
            if name not in left_out:
                has_default = (
                    isinstance(setting.default, int | float | str) and setting.default != ""
                )
                default = f" (default: {setting.default})" if has_default else ""
                text = f"{setting.description}{default}"
                parser.add_argument(_flag(name), metavar="VALUE", help=text)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _complain(name: str, message: str) -> int:
    return complain(f"{_flag(name)} (SIMPLEXD_{name.upper()}): {message}", BAD_USAGE)


def _run(given: argparse.Namespace) -> int:
    flags = {name: getattr(given, name, None) for name in Settings.model_fields}
    try:
        settings = Settings(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        fault = error.errors()[0]
        return _complain(str(fault["loc"][0]), fault["msg"].removeprefix("Value error, "))
    is_worker = given.command == "worker"
    if is_worker and not settings.is_cluster():
        return _complain("database", "a worker needs a postgresql:// URL")
    if settings.workers == 0 and (is_worker or not settings.is_cluster()):
        return _complain("workers", "0 is only for `serve` with a PostgreSQL database")

    from simplexd.api import server

    (server.work if is_worker else server.serve)(settings)
    return 0
