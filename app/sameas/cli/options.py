"""Options that mean the same in every command."""

import os
from pathlib import Path
from typing import Annotated

import typer

Kb = Annotated[
    str | None, typer.Option("--kb", metavar="NAME", help="The knowledge base. May be left out if there is only one.")
]
Out = Annotated[Path | None, typer.Option("--out", "-o", metavar="FILE", help="Write here, not to standard output.")]
NoSave = Annotated[bool, typer.Option("--no-save", help="Do not store the results in the graph.")]
Explain = Annotated[bool, typer.Option("--explain", help="Say why each answer was chosen.")]
Labels = Annotated[
    list[str] | None, typer.Option("--label", metavar="LABEL", help="Take your own nodes with it. May be repeated.")
]
Json = Annotated[bool, typer.Option("--json", help="Write JSON, for programs.")]
Encoding = Annotated[
    str | None, typer.Option("--encoding", metavar="NAME", help="The files' encoding, if it is not found rightly.")
]
Workers = Annotated[
    int | None, typer.Option("--workers", min=1, metavar="N", help="Share the work among N processes (needs Dask).")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Share the work among a Dask cluster's workers.")
]


def table_path(argument: str) -> Path:
    """Typer's own conversion would spoil a database's address."""
    from sameas_loaders.sources import source_path

    return source_path(argument)


def stored_name(name: str) -> str:
    """What came from a file is stored under the file's full path, however the user writes it."""
    return str(Path(name).resolve()) if os.path.isfile(name) else name


def group(app: typer.Typer, name: str, summary: str) -> typer.Typer:
    """A group of commands, such as `sameas kb`."""
    commands = typer.Typer(help=summary, no_args_is_help=True, rich_markup_mode=None)
    app.add_typer(commands, name=name)
    return commands
