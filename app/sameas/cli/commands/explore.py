"""sameas about, path, export and bloom"""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sameas.cli.options import Json, Out
from sameas.cli.output import as_json, binary_destination, destination
from sameas.util.progress import note

AnyKb = Annotated[str | None, typer.Option("--kb", metavar="NAME", help="Only this knowledge base; by default all.")]
Html = Annotated[Path | None, typer.Option(metavar="FILE", help="Also write an interactive picture.")]


class Syntax(StrEnum):
    turtle = "turtle"
    ntriples = "ntriples"
    jsonld = "jsonld"


_SUFFIXES = {Syntax.turtle: "ttl", Syntax.ntriples: "nt", Syntax.jsonld: "jsonld"}


def register(app: typer.Typer) -> None:
    for command in (about, path, export, bloom):
        app.command()(command)


def about(
    name: Annotated[
        list[str], typer.Argument(metavar="NAME|IRI", help="An entity, or a concept of the stored papers.")
    ],
    kb: AnyKb = None,
    limit: Annotated[int, typer.Option(min=1, max=10_000, metavar="N", help="At most this many of each kind.")] = 20,
    html: Html = None,
    json: Json = False,
) -> None:
    """Show all that is known of a thing, and where your data refers to it."""
    from sameas.cli.show.explore import show_about
    from sameas.explore import api, picture

    found = api.about(" ".join(name), kb, limit=limit)
    print(as_json(found, 2)) if json else show_about(found)
    if html:
        _write_picture(picture.about_page(found), html)


def path(
    start: Annotated[str, typer.Argument(metavar="A", help="An entity's name or IRI.")],
    end: Annotated[str, typer.Argument(metavar="B", help="Another's.")],
    kb: AnyKb = None,
    html: Html = None,
    json: Json = False,
) -> None:
    """Say how two things connect, in the knowledge base and in your data."""
    from sameas.cli.show.explore import show_paths
    from sameas.explore import api, picture

    connections = api.find_paths(start, end, kb)
    print(as_json(connections, 2)) if json else show_paths(connections)
    if html and connections:
        _write_picture(picture.paths_page(connections), html)


def export(
    kb: AnyKb = None,
    format: Annotated[Syntax | None, typer.Option(help="By default what --out ends in, else Turtle.")] = None,
    out: Out = None,
) -> None:
    """Write the links as RDF: owl:sameAs, NIF and PROV-O."""
    from pyoxigraph import RdfFormat, serialize

    from sameas.explore import rdf
    from sameas.graph import connect
    from sameas.kb import catalog
    from sameas.util.progress import progress

    by_suffix = next(
        (syntax for syntax, suffix in _SUFFIXES.items() if out and out.suffix == f".{suffix}"), Syntax.turtle
    )
    syntax = RdfFormat.from_extension(_SUFFIXES[format or by_suffix])
    graph = connect()
    triples = rdf.all_triples(graph, catalog.open_kb(graph, kb) if kb else None)
    with progress("Exporting"):
        if out is None:
            serialize(triples, sys.stdout.buffer, syntax, prefixes=rdf.PREFIXES)
        else:
            with binary_destination(out) as file:
                serialize(triples, file, syntax, prefixes=rdf.PREFIXES)


def bloom(out: Out = None) -> None:
    """Write a Neo4j Bloom perspective of the graph."""
    from sameas.explore.bloom import perspective
    from sameas.graph import connect

    with destination(out) as file:
        print(as_json(perspective(connect()), 2), file=file)


def _write_picture(page: str, out: Path) -> None:
    with destination(out) as file:
        file.write(page)
    note(f"Wrote {out}. Open it in a browser.")
