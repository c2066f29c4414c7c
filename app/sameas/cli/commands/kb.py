"""sameas kb"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from sameas.cli.options import Encoding, Json, Kb, Labels, group, table_path
from sameas.cli.output import as_json
from sameas.util.progress import note


def register(app: typer.Typer) -> None:
    commands = group(app, "kb", "Load, search and remove knowledge bases.")
    commands.command()(load)
    commands.command("list")(list_)
    for command in (search, show, drop):
        commands.command()(command)


def load(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE...", parser=table_path, help="RDF, OBO, dumps, tables, or ADDRESS#TABLE."),
    ] = None,
    kb: Annotated[str | None, typer.Option(metavar="NAME", help="Its name; by default the first file's.")] = None,
    settings: Annotated[Path | None, typer.Option(metavar="FILE", help="TOML that says what predicates mean.")] = None,
    skip_bad: Annotated[bool, typer.Option("--skip-bad", help="Count and skip lines that cannot be read.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Load even if the files have not changed.")] = False,
    encoding: Encoding = None,
    json: Json = False,
    label: Labels = None,
    id: Annotated[str | None, typer.Option("--id", metavar="PROPERTY", help="The key of the nodes.")] = None,
) -> None:
    """Load files, or your graph's nodes, as a knowledge base, or replace one."""
    from sameas.cli.show.kb import show_load
    from sameas.kb.api import load_kb

    loaded = load_kb(
        files,
        kb,
        settings=settings,
        skip_bad=skip_bad,
        encoding=encoding,
        force=force,
        labels=label or (),
        id_property=id,
    )
    print(as_json(loaded, 2)) if json else show_load(loaded)


def list_(json: Json = False) -> None:
    """List the knowledge bases."""
    from sameas.cli.show.kb import show_list
    from sameas.kb.api import list_kbs

    print(as_json(list_kbs(), 2)) if json else show_list(list_kbs())


def search(
    name: Annotated[list[str], typer.Argument(metavar="NAME", help="A name, which may be misspelt or partial.")],
    kb: Kb = None,
    limit: Annotated[int, typer.Option(min=1, max=1000, metavar="N", help="How many entities to show.")] = 10,
    json: Json = False,
) -> None:
    """Find entities by name."""
    from sameas.cli.show.kb import show_matches
    from sameas.kb.api import search_kb

    matches = search_kb(" ".join(name), kb, limit=limit)
    print(as_json(matches, 2)) if json else show_matches(matches)


def show(
    entity: Annotated[str | None, typer.Argument(metavar="[NAME|IRI]", help="An entity.")] = None,
    kb: Kb = None,
    json: Json = False,
) -> None:
    """Show an entity's facts, or what a knowledge base holds."""
    from sameas.cli.show.kb import show_entity, show_kb
    from sameas.kb.api import get_entity, get_kb, list_kbs

    if entity and not kb and entity in (known.name for known in list_kbs()):
        entity, kb = None, entity
    if json:
        print(as_json(get_entity(entity, kb) if entity else get_kb(kb), 2))
    elif entity:
        show_entity(get_entity(entity, kb))
    else:
        show_kb(get_kb(kb))


def drop(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="The knowledge base.")] = None,
    kb: Annotated[str | None, typer.Option(metavar="NAME", help="The same, as an option.")] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False,
) -> None:
    """Remove a knowledge base, the links to it and people's decisions about them."""
    from sameas.errors import UsageError
    from sameas.kb.api import drop_kb, get_kb

    if not (name or kb):
        raise UsageError("Name the knowledge base to drop. `sameas kb list` shows them.")
    name = get_kb(name or kb).name
    if not yes and sys.stdin.isatty():
        typer.confirm(f"Drop {name}, with all links to it?", abort=True, err=True)
    drop_kb(name)
    note(f"Dropped {name}.")
