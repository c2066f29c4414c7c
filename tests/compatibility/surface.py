"""Today's public surface, in the words of `first_release/surface.txt`: for each subject, the facts that hold of it.

`name@0=1` is a parameter or field that may be given first or by name, with its default; `name=1` only by name.
`needs:a,b` lists all that must be given. It may shrink, but not grow.
"""

import dataclasses
import enum
import inspect
import typing
from collections.abc import Iterator

import typer

import sameas
from sameas.cli.main import build_app
from sameas.web.app import create_app
from sameas.web.settings import Settings

Facts = Iterator[tuple[str, list[str]]]


def surface() -> dict[str, list[str]]:
    return dict([*_python(), *_commands(typer.main.get_command(build_app()), "sameas"), *_routes()])


def _python() -> Facts:
    """The public names, and the classes that their results hold, by the way that leads to each."""
    waiting = [(name, getattr(sameas, name)) for name in sameas.__all__]
    seen = {thing for _, thing in waiting}
    for name, thing in waiting:
        if not inspect.isclass(thing):
            yield f"def {name}", _parameters(thing)
            held = {"()": typing.get_type_hints(thing).get("return")}
        else:
            members = [f".{member}" for member in dir(thing) if not member.startswith("_")]
            if issubclass(thing, Exception):
                yield f"class {name}", [f"is:{base.__name__}" for base in thing.__mro__[1:-2]]
                continue
            fields = [f".{field.name}" for field in dataclasses.fields(thing)]
            made = _parameters(thing) if name.isidentifier() else []
            yield f"class {name}", [*made, *sorted({*fields, *members})]
            held = {f".{field}": hint for field, hint in typing.get_type_hints(thing).items()}
            for method, function in inspect.getmembers(thing, inspect.isfunction):
                if not method.startswith("_"):
                    yield f"def {name}.{method}", _parameters(function)
        for step, hint in held.items():
            for inner in _within(hint, dataclasses.is_dataclass):
                if inner not in seen:
                    seen.add(inner)
                    waiting.append((name + step, inner))


def _within(hint, wanted):
    if wanted(hint):
        yield hint
    for argument in typing.get_args(hint):
        yield from _within(argument, wanted)


def _is_enum(hint) -> bool:
    return isinstance(hint, enum.EnumType)


def _parameters(function) -> list[str]:
    facts, needed = [], []
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            facts.append(f"*@{position}" if parameter.kind is parameter.VAR_POSITIONAL else "**")
            continue
        place = {parameter.KEYWORD_ONLY: "", parameter.POSITIONAL_ONLY: f"/{position}"}.get(parameter.kind)
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}".replace(" ", "")
        facts.append(parameter.name + (f"@{position}" if place is None else place) + default)
        needed += [] if default else [parameter.name]
    return [*facts, f"needs:{','.join(needed)}"]


def _commands(command, name: str) -> Facts:
    facts, needed = [], []
    hints = typing.get_type_hints(inspect.unwrap(command.callback)) if command.callback else {}
    arguments = [parameter for parameter in command.params if parameter.param_type_name == "argument"]
    for parameter in command.params:
        if parameter in arguments:
            flags = [f"@{arguments.index(parameter)}"]
            facts += flags + ([f"{flags[0]}..."] if parameter.nargs == -1 else [])
        else:
            flags = parameter.opts + parameter.secondary_opts
            facts += [flag + ("" if parameter.is_flag else "=") for flag in flags]
            facts += [f"{flags[0]}..."] if parameter.multiple else []
        facts += [f"{flags[0]}={choice}" for kind in _within(hints.get(parameter.name), _is_enum) for choice in kind]
        needed += flags[:1] if parameter.required else []
    yield f"command {name}", [*facts, f"needs:{','.join(needed)}"]
    for word, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{name} {word}")


def _routes() -> Facts:
    app = create_app(Settings()).app
    described = app.openapi()

    def properties(schema):
        if "$ref" in schema:
            return properties(described["components"]["schemas"][schema["$ref"].rpartition("/")[2]])
        inner = [*schema.get("anyOf", ()), *([schema["items"]] if "items" in schema else ())]
        return [*schema.get("properties", ()), *(name for each in inner for name in properties(each))]

    def body(part):
        kinds = part.get("content", {}).values()
        return dict.fromkeys(name for kind in kinds for name in properties(kind.get("schema", {})))

    for path, methods in described["paths"].items():
        for method, route in methods.items():
            parameters = [each for each in route.get("parameters", ()) if each["in"] != "path"]
            facts = [f"?{each['name']}" for each in parameters]
            facts += ["needs:" + ",".join(each["name"] for each in parameters if each.get("required"))]
            facts += [f"takes:{name}" for name in body(route.get("requestBody", {}))]
            facts += [f"gives:{name}" for name in body(route["responses"].get("200", {}))]
            yield f"route {method.upper()} {path}", facts
