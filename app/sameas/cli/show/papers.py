"""Papers, for people and for programs."""

from collections import Counter
from collections.abc import Sequence
from textwrap import shorten
from typing import IO

from sameas.cli.output import as_json, console, counted, one_line, table
from sameas.cli.sheets import FORMS, write_rows
from sameas.cli.show.llm import describe_usage
from sameas.papers.formats import CONCEPT_COLUMNS, as_rdf, as_record, concept_rows
from sameas.papers.results import Concept, ConceptExplanation, Paper, PaperBuild, StoredPaper
from sameas.papers.summary import main_concepts, main_relations
from sameas.util.progress import note
from sameas_loaders.documents.nif import NIF

_MAX_SUMMARIES = 10
_MAX_ALIASES = 4
_AROUND = 55


def write_papers(papers: Sequence[Paper], format: str, top: int, file: IO[str]) -> None:
    if format == "jsonl":
        file.writelines(as_json(as_record(paper)) + "\n" for paper in papers)
    elif format == "turtle":
        file.write(as_rdf(papers).serialize(format="turtle"))
    elif format == "json-ld":
        prefixes = {"nif": NIF, "skos": "http://www.w3.org/2004/02/skos/core#", "dcterms": "http://purl.org/dc/terms/"}
        file.write(as_rdf(papers).serialize(format="json-ld", context=prefixes) + "\n")
    elif format in FORMS:
        write_rows(CONCEPT_COLUMNS, concept_rows(papers), format, file)
    elif len(papers) > _MAX_SUMMARIES:
        rows = [(p.id, p.title, len(p.mentions), len(p.concepts), len(p.relations), _mode(p.llm)) for p in papers]
        numbers = ["Mentions", "Concepts", "Relations"]
        console(file).print(table(["Paper", "Title", *numbers, "Mode"], rows, right=numbers))
    else:
        for index, paper in enumerate(papers):
            file.write("\n" * (index > 0))
            _show_summary(paper, top, file)


def describe_run(built: PaperBuild, llm: str | None, saved: bool) -> str:
    helped = sum(paper.llm is not None for paper in built.papers)
    done = f"Built {counted(len(built.papers), 'paper')} with "
    if helped:
        done += _mode(llm) + (
            f" ({len(built.papers) - helped:,} with rules alone)" if helped < len(built.papers) else ""
        )
    else:
        done += f"rules alone, since no answer of {llm} was good enough" if llm else _mode(None)
    done += f": {describe_usage(built.usage)}" if llm else ""
    return f"{done}. " + ("`sameas paper explain PAPER CONCEPT` tells why." if saved else "Nothing was stored.")


def show_list(papers: Sequence[StoredPaper]) -> None:
    if not papers:
        note("There is no paper yet. Build one with `sameas paper build FILE`.")
        return
    rows = [(p.id, shorten(p.title, 70), p.mentions, p.concepts, _mode(p.llm), p.built[:10]) for p in papers]
    columns = ["Paper", "Title", "Mentions", "Concepts", "Mode", "Built"]
    console().print(table(columns, rows, right=["Mentions", "Concepts"]))


def show_explanation(explanation: ConceptExplanation) -> None:
    concept, screen = explanation.concept, console()
    screen.print(one_line(concept.label), style="bold")
    for line in (concept.iri, ", ".join((concept.kind, *concept.types)), concept.description):
        screen.print(one_line(line))
    if concept.entity:
        screen.print(one_line(f"Refers to {concept.entity} ({concept.score:.2f})"))
    if concept.also_in:
        screen.print(one_line(f"Also in {', '.join(concept.also_in)}"))
    steps = [
        (step.first, step.second, step.outcome, step.reason, step.judge, step.cosine and f"{step.cosine:.2f}")
        for step in explanation.steps
    ]
    mentions = [
        (mention.start, mention.text, _around(sentence, mention.text, mention.start - mention.sentence_start))
        for mention, sentence in zip(explanation.mentions, explanation.sentences, strict=True)
    ]
    for columns, rows in (
        (["This", "And this", "Outcome", "Why", "Judge", "Cosine"], steps),
        (["At", "Mention", "Context"], mentions),
        (["Subject", "Relation", "Object", "Sentence"], explanation.relations),
    ):
        if rows:
            screen.print()
            screen.print(table(columns, rows, right=["At", "Cosine"]))


def show_parts(paper: Paper, before: Concept) -> None:
    parts = [concept for concept in paper.concepts if concept.mentions[0] in before.mentions]
    rows = [(concept.label, len(concept.mentions), concept.iri) for concept in parts]
    console().print(table(["Concept", "Mentions", "IRI"], rows, right=["Mentions"]))


def _show_summary(paper: Paper, top: int, file: IO[str]) -> None:
    screen = console(file)
    screen.print(one_line(paper.title or paper.id), style="bold")
    if paper.authors:
        screen.print(one_line(", ".join(paper.authors)))
    counts = (counted(len(getattr(paper, f"{part}s")), part) for part in ("mention", "concept", "relation"))
    screen.print(one_line(f"{paper.id}: {', '.join(counts)}. Mode: {_mode(paper.llm)}."))
    main = main_concepts(paper)[:top]
    if main:
        columns = {
            "Concept": [concept.label for concept in main],
            "Salience": [f"{concept.salience:.2f}" for concept in main],
            "Mentions": [str(len(concept.mentions)) for concept in main],
            "Also called": [_other_names(paper, concept) for concept in main],
            "Entity": [concept.entity or "" for concept in main],
            "Also in": [shorten(", ".join(concept.also_in), 40, placeholder=" …") for concept in main],
        }
        columns = {name: cells for name, cells in columns.items() if any(cells)}
        screen.print()
        screen.print(table(list(columns), zip(*columns.values(), strict=True), right=["Salience", "Mentions"]))
    label = {concept.iri: concept.label for concept in paper.concepts}
    if rows := [(label[r.subject], r.predicate, label[r.object], r.words) for r in main_relations(paper)[:top]]:
        screen.print()
        screen.print(table(["Subject", "Relation", "Object", "In the paper's words"], rows))


def _other_names(paper: Paper, concept: Concept) -> str:
    names = Counter(" ".join(paper.mentions[position].text.split()) for position in concept.mentions)
    seen, others = {concept.label.casefold().removesuffix("s")}, []
    for name, _ in names.most_common():
        if (key := name.casefold().removesuffix("s")) not in seen:
            seen.add(key)
            others.append(name)
    return ", ".join(others[:_MAX_ALIASES]) + (", …" if len(others) > _MAX_ALIASES else "")


def _around(sentence: str, text: str, offset: int) -> str:
    middle = offset if sentence.startswith(text, offset) else max(0, sentence.find(text))
    start, end = max(0, middle - _AROUND), middle + len(text) + _AROUND
    return "…" * (start > 0) + sentence[start:end] + "…" * (end < len(sentence))


def _mode(llm: str | None) -> str:
    return f"the LLM {llm}" if llm else "rules, no LLM"
