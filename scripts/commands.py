"""Write docs/commands.md from the commands' own help. `make docs` runs it."""

import inspect
from collections.abc import Iterator
from enum import Enum, EnumType
from pathlib import Path
from typing import Any, get_args, get_type_hints

import typer

from sameas.cli.main import build_app

PAGE = Path(__file__).parents[1] / "docs/commands.md"
INTRODUCTION = """# Commands

Every command takes `--help`, and `--debug` for a traceback. `sameas --version` shows the version.
`make docs` writes this page from the commands' own help."""


def reference() -> str:
    commands = dict(_leaves(typer.main.get_command(build_app()), ()))
    summaries = [(f"[`{name}`](#{name.replace(' ', '-')})", _paragraphs(c.help)[0]) for name, c in commands.items()]
    sections = (part for name, command in commands.items() for part in _section(name, command))
    return "\n\n".join([INTRODUCTION, _table(("Command", "Job"), summaries), *sections]) + "\n"


def _leaves(command: Any, words: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    if not hasattr(command, "commands"):
        yield " ".join(words), command
    for word, inner in sorted(getattr(command, "commands", {}).items()):
        if not inner.hidden:
            yield from _leaves(inner, (*words, word))


def _section(name: str, command: Any) -> Iterator[str]:
    shown = [parameter for parameter in command.params if not parameter.hidden]
    hints = get_type_hints(inspect.unwrap(command.callback))
    written = {each.name: _written(each, hints[each.name]) for each in shown}
    needed = [written[each.name] for each in shown if each.required or _is_argument(each)]
    yield f"## {name}"
    yield f"`{' '.join(['sameas', name, *needed])}`"
    yield from _paragraphs(command.help)
    rows = [(f"`{written[each.name]}`", _meaning(each)) for each in shown if _meaning(each) or not _is_argument(each)]
    if rows:
        yield _table(("Argument", "Meaning"), rows)


def _is_argument(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "argument")


def _written(parameter: Any, hint: Any) -> str:
    kinds = (kind for kind in (hint, *get_args(hint)) if isinstance(kind, EnumType))
    choices = "|".join(choice.value for kind in kinds for choice in kind)  # type: ignore[var-annotated]
    value: str = parameter.metavar or choices or parameter.name.upper()
    if _is_argument(parameter):
        return value if parameter.required or value.startswith("[") else f"[{value}]"
    flags = ", ".join([*parameter.opts, *parameter.secondary_opts])
    return flags if parameter.is_flag else f"{flags} {value}"


def _meaning(parameter: Any) -> str:
    default = parameter.default.value if isinstance(parameter.default, Enum) else parameter.default
    has_default = default not in (None, "", (), []) and not isinstance(default, bool)
    return " ".join([*_paragraphs(parameter.help), *([f"Default: `{default}`."] if has_default else [])])


def _paragraphs(text: str | None) -> list[str]:
    return [" ".join(paragraph.split()) for paragraph in text.split("\n\n")] if text else []


def _table(header: tuple[str, str], rows: list[tuple[str, str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in [header, *rows]]
    return "\n".join([lines[0], "|---|---|", *lines[1:]])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
