"""Print what an installed simplexd offers to programs, as a sorted JSON list of facts.

It uses only the public interface, so that it runs on every release.
"""

import dataclasses
import importlib
import importlib.util
import inspect
import json
import re
import subprocess
import sys
import typing

MODULES = ("simplexd", "simplexd.pulp", "simplexd.pyomo", "simplexd.cvxpy")


def schema_facts(schema):
    """Each route, parameter, status, field, type and choice, by the path that leads to it."""

    def resolved(node):
        while "$ref" in node:
            _, _, group, name = node["$ref"].split("/")
            node = schema["components"][group][name]
        return node

    def walk(node, place, is_reply):
        node = resolved(node)
        for branch in node.get("anyOf", []) + node.get("oneOf", []):
            yield from walk(branch, place, is_reply)
        kinds = node.get("type", [])
        yield from (f"{place} is {kind}" for kind in ([kinds] if isinstance(kinds, str) else kinds))
        choices = node.get("enum") or [node[key] for key in ("const",) if key in node]
        yield from (f"{place} may be {choice!r}" for choice in choices)
        default = node.get("allOf", [node])[0].get("default")
        if not is_reply and default not in (None, [], {}):
            yield f"{place} defaults to {default!r}"
        for name, field in node.get("properties", {}).items():
            yield from walk(field, f"{place}.{name}", is_reply)
        for key in ("items", "additionalProperties"):
            if isinstance(node.get(key), dict):
                yield from walk(node[key], f"{place}[]", is_reply)

    named = {}  # a body that several routes share is listed once
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            for parameter in map(resolved, operation.get("parameters", [])):
                place = f"{route} {parameter['in']} {parameter['name']}"
                yield from walk(parameter["schema"], place, False)
            for status, body in [
                ("body", operation.get("requestBody", {})),
                *operation["responses"].items(),
            ]:
                yield f"{route} {status}" if body else route
                for media, content in body.get("content", {}).items():
                    name = content.get("schema", {}).get("$ref", "").rpartition("/")[2]
                    yield f"{route} {status} {media} {name}".strip()
                    if name:
                        named[name] = named.get(name, True) and status != "body"
    for name, is_reply in named.items():
        yield from walk(schema["components"]["schemas"][name], name, is_reply)
    yield from (f"component {name}" for name in schema["components"]["schemas"])


def python_facts():
    seen = set()

    def of_call(place, call):
        for position, parameter in enumerate(inspect.signature(call).parameters.values()):
            is_placed = parameter.kind == parameter.POSITIONAL_OR_KEYWORD
            yield f"{place} takes {parameter.name} {position if is_placed else parameter.kind.name}"
            if isinstance(parameter.default, int | float | str | tuple | None):
                yield f"{place} has {parameter.name}={parameter.default!r}"

    def records_in(hint):
        if dataclasses.is_dataclass(hint):
            yield hint
        for part in typing.get_args(hint):
            yield from records_in(part)

    def of_class(kind):
        if kind in seen:
            return
        seen.add(kind)
        name = kind.__name__
        yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-1])
        for member, value in vars(kind).items():
            if not member.startswith("_") or (member == "__init__" and inspect.isfunction(value)):
                yield f"{name}.{member}"
                if inspect.isfunction(value):
                    yield from of_call(f"{name}.{member}", value)
        if dataclasses.is_dataclass(kind):
            for field, hint in typing.get_type_hints(kind).items():
                yield f"{name}.{field}"
                for record in records_in(hint):
                    yield from of_class(record)

    for module in map(importlib.import_module, filter(importlib.util.find_spec, MODULES)):
        for name in module.__all__:
            yield f"{module.__name__}.{name}"
            if inspect.isclass(offered := getattr(module, name)):
                yield from of_class(offered)
            elif callable(offered):
                yield from of_call(name, offered)


def command_facts(*words):
    """The flags of this command, and of each command under it."""
    usage = subprocess.check_output([sys.executable, "-m", "simplexd", *words, "-h"], text=True)
    flags = re.findall(r"[\[ ](--[a-z0-9-]+)", usage.partition("\n\n")[0])
    yield from (" ".join(["simplexd", *words, flag]) for flag in flags)
    for command in re.findall(r"^    ([a-z]+)(?:  |$)", usage, re.MULTILINE):
        yield from command_facts(*words, command)


def facts(schema):
    return sorted({*schema_facts(schema), *python_facts(), *command_facts()})


if __name__ == "__main__":
    print(json.dumps(facts(json.load(sys.stdin)), indent=0))
