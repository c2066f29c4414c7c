"""sameas paper"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sameas.cli.options import Json, NoSave, Out, group
from sameas.cli.output import as_json, destination
from sameas.cli.sheets import sheet_form
from sameas.errors import UsageError
from sameas.util.progress import note


class Format(StrEnum):
    SUMMARY = "summary"
    JSONL = "jsonl"
    TURTLE = "turtle"
    JSON_LD = "json-ld"


_FORMATS_BY_SUFFIX = {".jsonl": Format.JSONL, ".json": Format.JSONL, ".ttl": Format.TURTLE, ".jsonld": Format.JSON_LD}

FormatOption = Annotated[
    Format | None, typer.Option("--format", help="By default a summary, or what the name of --out suggests.")
]
Top = Annotated[int, typer.Option(min=1, metavar="N", help="How many concepts and relations the summary shows.")]
PaperId = Annotated[str, typer.Argument(metavar="PAPER", help="A stored paper's id.")]
ConceptName = Annotated[str, typer.Argument(metavar="CONCEPT", help="A concept's label, alias or IRI.")]


def register(app: typer.Typer) -> None:
    commands = group(app, "paper", "Turn papers into graphs of concepts, with duplicates merged.")
    commands.command()(build)
    commands.command("list")(list_)
    for command in (show, explain, split, correct, remove):
        commands.command()(command)


def build(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="PDF, Word, Markdown, LaTeX, JATS, TEI, text, JSON Lines, or folders."),
    ],
    kb: Annotated[str | None, typer.Option(metavar="NAME", help="Link the concepts to this knowledge base.")] = None,
    llm: Annotated[
        str | None, typer.Option(metavar="MODEL", help="Send the papers to this model at OPENAI_BASE_URL.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only estimate the LLM's calls and tokens.")] = False,
    max_calls: Annotated[int | None, typer.Option(min=0, metavar="N", help="Stop after N calls to the LLM.")] = None,
    threshold: Annotated[float, typer.Option(metavar="COSINE", help="Judge the pairs that are closer.")] = 0.9,
    embedder: Annotated[str | None, typer.Option(metavar="MODEL", help="A sentence-transformers model.")] = None,
    id: Annotated[str | None, typer.Option("--id", metavar="ID", help="Store a single paper under this id.")] = None,
    format: FormatOption = None,
    top: Top = 20,
    out: Out = None,
    no_save: NoSave = False,
) -> None:
    """Find a paper's concepts, merge their mentions and relate them."""
    from sameas.cli.show.llm import describe_estimate
    from sameas.cli.show.papers import describe_run, write_papers
    from sameas.papers.api import build_papers

    form = _chosen(format, out)
    with destination(None if dry_run else out, files) as file:
        built = build_papers(
            files,
            id=id,
            kb=kb,
            llm=llm,
            threshold=threshold,
            embedder=embedder,
            max_calls=max_calls,
            dry_run=dry_run,
            save=not no_save,
        )
        if dry_run:
            print(as_json(built.usage) if format == Format.JSONL else describe_estimate(built.usage), file=file)
            return
        write_papers(built.papers, form, top, file)
    note(describe_run(built, llm, saved=not no_save))


def list_(json: Json = False) -> None:
    """List the stored papers."""
    from sameas.cli.show.papers import show_list
    from sameas.papers.api import list_papers

    print(as_json(list_papers(), 2)) if json else show_list(list_papers())


def show(paper: PaperId, format: FormatOption = None, top: Top = 20, out: Out = None) -> None:
    """Show or export a stored paper."""
    from sameas.cli.show.papers import write_papers
    from sameas.papers.api import get_paper

    stored = get_paper(paper)
    with destination(out, [Path(stored.source)] if stored.source else []) as file:
        write_papers([stored], _chosen(format, out), top, file)


def explain(paper: PaperId, concept: ConceptName, json: Json = False) -> None:
    """Say why a concept's mentions were merged."""
    from sameas.cli.show.papers import show_explanation
    from sameas.papers.api import explain_concept

    explanation = explain_concept(paper, concept)
    print(as_json(explanation, 2)) if json else show_explanation(explanation)


def split(
    paper: PaperId,
    concept: Annotated[str | None, typer.Argument(metavar="CONCEPT", help="A concept's label, alias or IRI.")] = None,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="The names that leave it; by default all part.")
    ] = None,
    at: Annotated[list[int] | None, typer.Option(metavar="OFFSET", help="A single mention that leaves it.")] = None,
    reset: Annotated[bool, typer.Option("--reset", help="Forget all of the paper's splits.")] = False,
) -> None:
    """Undo a merge. The decision outlives rebuilds."""
    from sameas.cli.show.papers import show_parts
    from sameas.papers.api import explain_concept, reset_splits, split_concept

    if reset == (concept is not None):
        raise UsageError("Name the concept to split, or give --reset alone to forget the paper's splits.")
    if concept is None:
        note(f"Forgot the splits of {reset_splits(paper).id}.")
        return
    before = explain_concept(paper, concept).concept
    show_parts(split_concept(paper, before.iri, names or (), at=at or ()), before)


def remove(papers: Annotated[list[str], typer.Argument(metavar="PAPER...", help="Stored papers' ids.")]) -> None:
    """Remove papers, with their splits and cached LLM answers."""
    from sameas.papers.api import remove_paper

    for paper in papers:
        note(f"Removed {remove_paper(paper)}.")


def _chosen(format: Format | None, out: Path | None) -> str:
    return format or sheet_form(out) or _FORMATS_BY_SUFFIX.get(out.suffix.lower() if out else "", Format.SUMMARY)


def correct(
    paper: PaperId,
    concept: ConceptName,
    entity: Annotated[str | None, typer.Argument(metavar="[IRI]", help="What the concept is.")] = None,
    none: Annotated[bool, typer.Option("--none", help="It is nothing in the knowledge base.")] = False,
    forget: Annotated[bool, typer.Option("--forget", help="Take an earlier correction back.")] = False,
    kb: Annotated[str | None, typer.Option(metavar="NAME", help="By default the one that it is linked to.")] = None,
) -> None:
    """Set or remove a concept's link to a knowledge base. No rebuild or reload overwrites it."""
    from sameas.papers.correcting import correct_concept, forget_concept_correction

    if bool(entity) + none + forget != 1:
        raise UsageError("Give one of: an IRI, --none, --forget.")
    if forget:
        forget_concept_correction(paper, concept, kb)
        note("Forgot the correction. The concept is linked again when the paper is next built.")
    else:
        correct_concept(paper, concept, entity, kb)
        note(f"{concept} is now {entity or 'nothing in the knowledge base'}.")
