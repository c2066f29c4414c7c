"""sameas text"""

import sys
from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sameas.cli.options import (
    Encoding,
    Explain,
    Json,
    Kb,
    NoSave,
    Out,
    Scheduler,
    Workers,
    group,
    stored_name,
    table_path,
)
from sameas.cli.output import as_json, destination
from sameas.cli.reviewing import DryRun, Llm, MaxCalls, reviewed
from sameas.cli.sheets import sheet_form
from sameas.errors import UsageError
from sameas.util.progress import note

if TYPE_CHECKING:
    from sameas_loaders.documents import Document


class Method(StrEnum):
    auto = "auto"
    paths = "paths"
    neighborhood = "neighborhood"


class Centrality(StrEnum):
    degree = "degree"
    pagerank = "pagerank"
    hits = "hits"


class Ranking(StrEnum):
    auto = "auto"
    aggregation = "aggregation"


class Format(StrEnum):
    table = "table"
    jsonl = "jsonl"
    nif = "nif"
    html = "html"
    csv = "csv"


class TopicFormat(StrEnum):
    table = "table"
    jsonl = "jsonl"
    csv = "csv"


_FORMATS_BY_SUFFIX = {
    **dict.fromkeys((".jsonl", ".ndjson", ".json"), Format.jsonl),
    **dict.fromkeys((".ttl", ".nif"), Format.nif),
    **dict.fromkeys((".html", ".htm"), Format.html),
}
Files = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="FILE...",
        parser=table_path,
        help="Text, Markdown, HTML, PDF, Word, JSON Lines, NIF or folders; - is standard input. With --column, tables.",
    ),
]
Text = Annotated[str | None, typer.Option("--text", metavar="TEXT", help="The text itself.")]
Column = Annotated[
    str | None, typer.Option("--column", metavar="COLUMN", help="Make a document of this cell in each row of a table.")
]
Id = Annotated[
    str | None,
    typer.Option("--id", metavar="COLUMN", help="With --column: the ids, if not `id`; none for row numbers."),
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="With --column: the sheet of a workbook.")]
MethodOption = Annotated[Method, typer.Option("--method", help="How to choose between candidates.")]
MinScore = Annotated[float, typer.Option(min=0, max=1, metavar="0..1", help="Leave links that score less unlinked.")]
WordsFile = Annotated[Path | None, typer.Option("--words", metavar="FILE", help="TOML with your own names and rules.")]
Ner = Annotated[str | None, typer.Option(metavar="MODEL", help="Find names with a Hugging Face token classifier.")]
Embedder = Annotated[
    str | None,
    typer.Option(metavar="MODEL", help="Compare meanings with this sentence-transformers model, or with none."),
]
Language = Annotated[str | None, typer.Option(metavar="CODE", help="Such as de. By default each text's own.")]
DocumentName = Annotated[
    str, typer.Argument(metavar="DOCUMENT", help="A stored document's id or key.", callback=stored_name)
]


def register(app: typer.Typer) -> None:
    commands = group(app, "text", "Link the names in texts to a knowledge base.")
    for command in (link, topics, correct):
        commands.command()(command)
    commands.command("list")(list_)
    for stored_command in (show, remove):
        commands.command()(stored_command)


def link(
    files: Files = None,
    text: Text = None,
    kb: Kb = None,
    method: MethodOption = Method.auto,
    centrality: Annotated[Centrality, typer.Option(help="For --method paths.")] = Centrality.degree,
    min_score: MinScore = 0.0,
    explain: Explain = False,
    format: Annotated[Format | None, typer.Option(help="By default what --out ends in, else a table.")] = None,
    out: Out = None,
    words: WordsFile = None,
    ner: Ner = None,
    embedder: Embedder = None,
    language: Language = None,
    encoding: Encoding = None,
    no_save: NoSave = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    column: Column = None,
    id: Id = None,
    sheet: Sheet = None,
    llm: Llm = None,
    max_calls: MaxCalls = None,
    dry_run: DryRun = False,
) -> None:
    """Find the mentions in texts, link them and store the links."""
    from sameas.cli.show.text import write_documents
    from sameas.text.api import link_documents, with_words
    from sameas.text.options import Options

    options = Options(
        method=method.value,
        centrality=centrality.value,
        min_score=min_score,
        explain=explain,
        ner=ner,
        embedder=embedder,
        language=language,
    )
    paths, options, form = _paths(files, text, column), with_words(options, words), _format(format, out)
    with reviewed(llm, max_calls, dry_run, no_save), destination(out, [*paths, *filter(None, [words])]) as file:
        documents = _documents(paths, text, encoding, column, id, sheet)
        linked = link_documents(
            documents,
            kb,
            options,
            files=paths,
            by_row=column is not None,
            save=not no_save,
            workers=workers,
            scheduler=scheduler,
        )
        write_documents(linked, form, file)


def topics(
    files: Files = None,
    text: Text = None,
    kb: Kb = None,
    corpus: Annotated[bool, typer.Option("--corpus", help="One list for all the documents together.")] = False,
    ranking: Annotated[Ranking, typer.Option(help="How to order the topics.")] = Ranking.auto,
    method: MethodOption = Method.auto,
    min_score: MinScore = 0.0,
    format: Annotated[TopicFormat | None, typer.Option(help="By default what --out ends in, else a table.")] = None,
    out: Out = None,
    words: WordsFile = None,
    ner: Ner = None,
    embedder: Embedder = None,
    language: Language = None,
    encoding: Encoding = None,
    no_save: NoSave = False,
    column: Column = None,
    id: Id = None,
    sheet: Sheet = None,
) -> None:
    """Link texts and say what they are about."""
    from sameas.cli.show.text import write_topics
    from sameas.text.api import link_documents, topics_by_group, with_words
    from sameas.text.options import Options
    from sameas_loaders.documents import key_of

    options = with_words(
        Options(method=method.value, min_score=min_score, ner=ner, embedder=embedder, language=language), words
    )
    paths, form = _paths(files, text, column), _format(format, out)
    with destination(out, [*paths, *filter(None, [words])]) as file:
        documents = _documents(paths, text, encoding, column, id, sheet)
        linked = list(link_documents(documents, kb, options, files=paths, by_row=column is not None, save=not no_save))
        ids = Counter(document.id for document in linked)
        names = ["corpus"] if corpus else [d.id if ids[d.id] == 1 else key_of(d.id, d.source) for d in linked]
        found = topics_by_group([linked] if corpus else [[document] for document in linked], ranking.value, embedder)
        write_topics(zip(names, found, strict=True), form, file)


def correct(
    document: DocumentName,
    mention: Annotated[str, typer.Argument(metavar="MENTION", help="Its words, for every occurrence, or START-END.")],
    entity: Annotated[str | None, typer.Argument(metavar="[IRI]", help="What it means.")] = None,
    none: Annotated[bool, typer.Option("--none", help="It means nothing in the knowledge base.")] = False,
    forget: Annotated[bool, typer.Option("--forget", help="Take an earlier correction back.")] = False,
    kb: Kb = None,
) -> None:
    """Set or remove a link. No rerun or reload overwrites it."""
    from sameas.cli.show.text import write_documents
    from sameas.text.api import correct_mention, forget_correction, get_document
    from sameas.text.corrections import spans_named

    if bool(entity) + none + forget != 1:
        raise UsageError("Give one of: an IRI, --none, --forget.")
    stored = get_document(document, kb)
    for start, end in spans_named(stored, mention):
        stored = (
            forget_correction(document, start, end, kb) if forget else correct_mention(document, start, end, entity, kb)
        )
    write_documents([stored], Format.table, sys.stdout)


def list_(json: Json = False) -> None:
    """List the stored documents."""
    from sameas.cli.show.text import show_stored
    from sameas.text.api import list_documents

    print(as_json(list_documents(), 2)) if json else show_stored(list_documents())


def show(
    document: DocumentName,
    kb: Kb = None,
    format: Annotated[Format | None, typer.Option(help="By default what --out ends in, else a table.")] = None,
    out: Out = None,
) -> None:
    """Show a stored document's links."""
    from sameas.cli.show.text import write_documents
    from sameas.text.api import get_document

    stored = get_document(document, kb)
    with destination(out, [Path(stored.source)] if stored.source else []) as file:
        write_documents([stored], _format(format, out), file)


def remove(documents: Annotated[list[str], typer.Argument(metavar="DOCUMENT...", help="Ids or keys.")]) -> None:
    """Remove stored documents, with their links and corrections."""
    from sameas.text.api import remove_document

    for document in documents:
        remove_document(stored_name(document))
        note(f"Removed {document}.")


def _format(chosen: str | None, out: Path | None) -> str:
    return chosen or sheet_form(out) or _FORMATS_BY_SUFFIX.get(out.suffix.lower() if out else "", Format.table)


def _paths(files: list[Path] | None, text: str | None, column: str | None) -> list[Path]:
    from sameas_loaders.documents import document_files
    from sameas_loaders.folders import TABLE_SUFFIXES, files_in

    if column is not None:
        if not files or Path("-") in files:
            raise UsageError("--column needs a table. Name its file.")
        return list(dict.fromkeys(file for path in files for file in files_in(path, TABLE_SUFFIXES)))
    if not files and text is None:
        if sys.stdin.isatty():
            raise UsageError('There is nothing to link. Name a file, give --text "...", or pipe a text in.')
        return [Path("-")]
    found = (file for path in files or () for file in ([path] if str(path) == "-" else document_files(path)))
    return list(dict.fromkeys(found))


def _documents(
    paths: list[Path], text: str | None, encoding: str | None, column: str | None, id: str | None, sheet: str | None
) -> Iterator["Document"]:
    from sameas_loaders.documents import checked_document, read_bytes, read_documents
    from sameas_loaders.documents.rows import read_rows

    if column is None and (id or sheet):
        raise UsageError("--id and --sheet are for tables. Say which column holds the texts, with --column.")
    if text is not None:
        yield checked_document(text)
    for path in paths:
        if column is not None:
            yield from read_rows(path, column, id, sheet, encoding)
        elif str(path) == "-":
            yield from read_bytes(sys.stdin.buffer.read(), encoding)
        else:
            yield from read_documents(path, encoding)
