"""The commands that run the service."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable

from pydantic import ValidationError

from simplexd.settings import Settings

BAD_USAGE = 2


def add_commands(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    parser = add_parser(
        "serve",
        help="run the HTTP service",
        epilog="Each flag is also a variable: --max-rows is SIMPLEXD_MAX_ROWS.",
    )
    for name, setting in Settings.model_fields.items():
        has_default = setting.default_factory is None and setting.default is not None
        default = f" (default: {setting.default})" if has_default else ""
        parser.add_argument(_flag(name), metavar="VALUE", help=f"{setting.description}{default}")
    parser.set_defaults(run=_serve)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _settings(given: argparse.Namespace) -> Settings:
    flags = {name: getattr(given, name, None) for name in Settings.model_fields}
    try:
        return Settings(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        for fault in error.errors():
            name = str(fault["loc"][0])
            message = fault["msg"].removeprefix("Value error, ")
            print(f"simplexd: {_flag(name)} (SIMPLEXD_{name.upper()}): {message}", file=sys.stderr)
        raise SystemExit(BAD_USAGE) from None


def _serve(given: argparse.Namespace) -> int:
    from simplexd.api.server import serve

    serve(_settings(given))
    return 0
