"""Linked documents and topics, in each format."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from textwrap import shorten
from typing import IO, TYPE_CHECKING, Any

from sameas.cli.output import as_json, console, counted, one_line, table
from sameas.cli.sheets import FORMS, write_rows
from sameas.text.results import LinkedDocument, Mention, StoredDocument, Topic, mention_rows
from sameas.util.progress import note

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

SHOWN_CHARACTERS = 600


def write_documents(documents: Iterable[LinkedDocument], form: str, file: IO[str]) -> None:
    if form == "nif":
        from sameas.text.output.nif import as_nif

        file.write(as_nif(documents))
    elif form == "html":
        from sameas.text.output.page import as_page

        file.write(as_page(documents))
    elif form == "jsonl":
        for document in documents:
            file.write(as_json(vars(document) | {"mentions": list(map(_as_record, document.mentions))}) + "\n")
    elif form in FORMS:
        listed = mention_rows(documents)
        write_rows(listed.header, listed.rows, form, file)
    else:
        for document in documents:
            show_document(document, console(file))


def _as_record(mention: Mention) -> dict[str, Any]:
    return {name: value for name, value in vars(mention).items() if name != "candidates" or value}


def show_document(document: LinkedDocument, out: "Console") -> None:
    linked = sum(mention.entity is not None for mention in document.mentions)
    out.print(
        f"{one_line(document.id)}: {linked:,} of {counted(len(document.mentions), 'mention')} linked", style="bold"
    )
    if len(document.text) <= SHOWN_CHARACTERS:
        out.print(_marked_text(document))
    out.print()
    # Mentions that read the same and got the same answer share a row.
    alike: dict[tuple[str, str | None, bool, bool], list[Mention]] = {}
    for mention in document.mentions:
        alike.setdefault((mention.text, mention.entity, mention.confirmed, bool(mention.review)), []).append(mention)
    if alike:
        out.print(table(["Mention", "At", "Entity", "Score", "IRI"], map(_row, alike.values()), ["Score"]))
        out.print()
    for first, *_ in alike.values():
        if first.candidates:
            show_candidates(first, out)


def _marked_text(document: LinkedDocument) -> "Text":
    from rich.text import Text

    text = Text("".join(character if character.isprintable() else " " for character in document.text))
    for mention in document.mentions:
        text.stylize("bold cyan" if mention.entity else "underline", mention.start, mention.end)
    return text


def _row(mentions: Sequence[Mention]) -> tuple[str, ...]:
    first = mentions[0]
    at = f"{first.start}-{first.end}" + (f" (+{len(mentions) - 1})" if mentions[1:] else "")
    score = "person" if first.confirmed else f"{first.score:.2f}" if first.entity else ""
    score = f"LLM {score}".strip() if first.review else score
    entity = _described(first.name, first.description) if first.entity else "(not in the knowledge base)"
    return first.text, at, entity, score, first.entity or ""


def _described(name: str | None, description: str | None) -> str:
    return f"{name}: {shorten(description, 64, placeholder='…')}" if description else name or ""


def show_candidates(mention: Mention, out: "Console") -> None:
    out.print(f"Why “{one_line(mention.text)}” at {mention.start}:", style="bold")
    for candidate in mention.candidates:
        chosen = candidate.entity == mention.entity
        heading = f"{'>' if chosen else ' '} {candidate.score:.2f}  {_described(candidate.name, candidate.description)}"
        parts = ", ".join(f"{part} {value:+.1f}" for part, value in candidate.parts.items())
        out.print(one_line(heading), style="cyan" if chosen else None)
        for line in (f"{parts} (found by: {candidate.found_by})", *candidate.paths):
            out.print(f"        {one_line(line)}", style="dim")
    out.print()


def write_topics(found: Iterable[tuple[str, Sequence[Topic]]], form: str, file: IO[str]) -> None:
    if form in FORMS:
        listed = ((name, t.entity, t.name, t.score, t.mentions) for name, topics in found for t in topics)
        write_rows(("id", "entity", "name", "score", "mentions"), listed, form, file)
        return
    out = console(file)
    for name, topics in found:
        if form == "jsonl":
            file.write(as_json({"id": name, "topics": list(map(asdict, topics))}) + "\n")
            continue
        out.print(one_line(name), style="bold")
        rows = [(topic.name, f"{topic.score:.2f}", topic.mentions, topic.entity) for topic in topics]
        columns = ["Topic", "Score", "Mentions", "IRI"]
        out.print(table(columns, rows, ["Score", "Mentions"]) if rows else "No topics, since nothing was linked.")
        out.print()


def show_stored(documents: Sequence[StoredDocument]) -> None:
    if not documents:
        note("No document is stored. `sameas text link FILE` links and stores one.")
        return
    rows = [(d.id, ", ".join(d.kbs), f"{d.mentions:,}", f"{d.links:,}", d.source) for d in documents]
    console().print(table(["Document", "Linked to", "Mentions", "Links", "File"], rows, ["Mentions", "Links"]))
