"""The `sameas` command."""

import importlib
import os
import pkgutil
import sys
from typing import Annotated

import typer

from sameas.cli import commands
from sameas.cli.reporting import reporting
from sameas.errors import SameasError, UsageError
from sameas.util.startup import spare_data_frames
from sameas_loaders.errors import InputError


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"sameas {version('sameas')}")
        raise typer.Exit


def _root(
    debug: Annotated[bool, typer.Option("--debug", help="Show a traceback when something fails.")] = False,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Which thing is this? Link text, tables, records and papers in one Neo4j graph. Begin with `sameas demo`."""


def build_app() -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)
    return app


def run(arguments: list[str]) -> int:
    """Run one command and give its exit code. `--debug` may stand anywhere."""
    debug = "--debug" in arguments
    try:
        with reporting():
            build_app()([argument for argument in arguments if argument != "--debug"], prog_name="sameas")
    except SystemExit as end:
        return end.code if isinstance(end.code, int) else int(end.code is not None)
    except Exception as error:
        if debug:
            raise
        print(f"Error: {_message(error)}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 1
    return 0


def _message(error: Exception) -> str:
    if isinstance(error, SameasError | InputError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    return (
        f"{type(error).__name__}: {error}\nThis was not expected. Run it again with --debug to see where it happened."
    )


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # Pipes on Windows would otherwise use a code page.
            stream.reconfigure(encoding="utf-8", errors="replace")
    spare_data_frames()
    code = run(sys.argv[1:])
    try:
        sys.stdout.flush()
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(code)
