"""The `simplexd models` commands, which store, change and fetch the models of a service."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from typing import get_args

from simplexd.analysis.conversion import Format
from simplexd.cli.arguments import JSON_HELP, client_at, json_argument
from simplexd.cli.console import read_input, warn
from simplexd.cli.report import print_models
from simplexd.formats.json.reply import to_json
from simplexd.model.result import StoredModel

_SUMMARIES = {
    "store": "store a model, and print its id",
    "list": "list the stored models",
    "show": "describe a model",
    "change": "change a model for good",
    "export": "print a model as a file",
    "delete": "forget a model",
}


def add_command(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    summary = "keep models on a service, for `solve --model`"
    parser = add_parser("models", help=summary, description=summary)
    actions = parser.add_subparsers(required=True, metavar="ACTION", dest="action")
    each = {
        name: actions.add_parser(name, help=text, description=text)
        for name, text in _SUMMARIES.items()
    }
    for name, action in each.items():
        action.add_argument("--url", required=True, help="the key comes from SIMPLEXD_API_KEY")
        if name not in ("store", "list"):
            action.add_argument("id", metavar="ID")
        if name not in ("export", "delete"):
            action.add_argument("--json", action="store_true", help="print the description as JSON")
    each["store"].add_argument("file", metavar="FILE", help="JSON, MPS or LP; - is standard input")
    each["store"].add_argument(
        "--relax-integrality", action="store_true", help="accept integer variables"
    )
    each["change"].add_argument("changes", metavar="CHANGES", help=JSON_HELP)
    each["change"].add_argument("--if-version", type=int, metavar="N", help="only at this version")
    each["export"].add_argument("--to", choices=get_args(Format), default="json")
    parser.set_defaults(run=_run)


def _run(given: argparse.Namespace) -> int:
    with client_at(given.url) as client:
        match given.action:
            case "store":
                model = client.store(
                    read_input(given.file), relax_integrality=given.relax_integrality
                )
                warn(model.warnings)
                print(to_json(model).decode() if given.json else model.id)
            case "list":
                _show(client.models(), given.json)
            case "show":
                _show(client.model(given.id), given.json)
            case "change":
                changes = json_argument(given.changes, "CHANGES")
                _show(client.change(given.id, changes, version=given.if_version), given.json)
            case "export":
                sys.stdout.buffer.write(client.convert({"model": given.id}, given.to))
            case "delete":
                client.delete_model(given.id)
    return 0


def _show(found: StoredModel | list[StoredModel], as_json: bool) -> None:
    if as_json:
        print(to_json(found).decode())
    else:
        print_models(found if isinstance(found, list) else [found])
