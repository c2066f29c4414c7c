"""All about a thing, and paths, for people."""

from collections.abc import Callable, Sequence
from textwrap import shorten

from sameas.cli.output import console, one_line, table
from sameas.cli.show.kb import show_entity
from sameas.explore.results import About, Connection, Reference, Stop


def show_about(about: About) -> None:
    show_entity(about.entity)
    out = console()
    sections: dict[str, tuple[Sequence[Reference], list[str], Callable[[Reference], tuple[str, ...]]]] = {
        "sentences": (about.sentences, ["Document", "Sentence"], lambda found: (found.source, found.context)),
        "cells": (about.cells, ["Table", "Cell"], lambda found: (found.source, f"{found.text} ({found.place})")),
        "profiles": (
            about.profiles,
            ["Collection", "Identity"],
            lambda found: (found.source, f"{found.text}: {found.context}"),
        ),
        "concepts": (
            about.concepts,
            ["Paper", "Concept"],
            lambda found: (found.source, f"{found.text}: {found.context}"),
        ),
    }
    for kind, (listed, columns, cells) in sections.items():
        if listed:
            some = f"{len(listed):,} of " if len(listed) < about.totals[kind] else ""
            out.print(f"\n{kind.capitalize()} ({some}{about.totals[kind]:,})", style="bold")
            rows = [
                (*(shorten(cell, 110, placeholder="…") for cell in cells(found)), _score(found)) for found in listed
            ]
            score = "Score" if about.entity.kb else "Salience"
            out.print(table([*columns, score], rows, [score]))
    if about.claims:
        out.print("\nWhat the papers say", style="bold")
        rows = [
            (c.paper, c.subject, c.predicate, c.object, shorten(c.sentence, 160, placeholder="…")) for c in about.claims
        ]
        out.print(table(["Paper", "Subject", "Relation", "Object", "Sentence"], rows))
    if not any(about.totals.values()):
        out.print("\nNothing in your documents, tables, profiles or papers is linked to it yet.")
    if about.namesakes:
        out.print("\nOthers of this name", style="bold")
        for line in about.namesakes:
            out.print(f"  {one_line(line)}", soft_wrap=True)


def _score(found: Reference) -> str:
    return "person" if found.confirmed else f"{found.score:.2f}"


def show_paths(connections: Sequence[Connection]) -> None:
    out = console()
    if not connections:
        out.print("No path of up to 8 steps connects them, in the knowledge base or in your data.")
    for connection in connections:
        out.print(f"Through {'the ' * (connection.through != 'your data')}{connection.through}", style="bold")
        out.print(f"  {_stop(connection.start)}", soft_wrap=True)
        for step in connection.steps:
            arrow = f"–{step.relation}→" if step.forwards else f"←{step.relation}–"
            out.print(f"    {one_line(arrow)} {_stop(step.to)}", soft_wrap=True)


def _stop(stop: Stop) -> str:
    return one_line(f"{stop.name}  {stop.iri}" if stop.kind == "Entity" else f"{stop.kind.lower()} “{stop.name}”")
