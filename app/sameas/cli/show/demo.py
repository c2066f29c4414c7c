"""The demo's story."""

from collections.abc import Sequence
from dataclasses import replace

from sameas.cli.output import console, table
from sameas.cli.show.database import show_login
from sameas.cli.show.explore import show_about
from sameas.cli.show.tables import show_table
from sameas.cli.show.text import show_candidates, show_document
from sameas.demo import samples
from sameas.explore.results import About
from sameas.kb.api import KnowledgeBase
from sameas.papers.results import Paper
from sameas.profiles.linking import IdentityLink
from sameas.profiles.results import Resolution
from sameas.tables.results import AnnotatedTable
from sameas.text.results import LinkedDocument


def heading(text: str) -> None:
    console().print(f"\n== {text}\n", style="bold magenta")


def places(kb: KnowledgeBase) -> None:
    heading("A knowledge base")
    print(f"“{kb.name}” has {kb.named:,} real places from GeoNames (CC BY 4.0), in Neo4j.")


def texts(documents: Sequence[LinkedDocument]) -> None:
    heading("Text: the same name, different places")
    out = console()
    for document in documents:
        show_document(replace(document, mentions=[replace(m, candidates=[]) for m in document.mentions]), out)
    name, words = samples.EXPLAINED
    [explained] = [
        m for document in documents if document.id.endswith(name) for m in document.mentions if m.text == words
    ]
    show_candidates(explained, out)


def depots(annotated: AnnotatedTable) -> None:
    heading("A table: its rows tell namesakes apart")
    show_table(annotated, [cell for cell in annotated.cells if cell.column == annotated.subject], console())


def towns(resolution: Resolution, links: Sequence[IdentityLink]) -> None:
    heading("Records: two exports, resolved and then linked")
    members = {
        cluster: ", ".join(f"{one.ref} {one.name}" for one in own) for cluster, own in resolution.clusters.items()
    }
    console().print(
        table(["Records", "Entity", "IRI"], [(members[link.cluster], link.entity_name, link.entity) for link in links])
    )


def paper(built: Paper) -> None:
    heading(f"A paper: “{built.title}”, with its mentions merged")
    rows = [
        (concept.label, ", ".join(built.mentions[position].text for position in concept.mentions), concept.entity)
        for concept in built.concepts
        if len(concept.mentions) > 1
    ]
    console().print(table(["Concept", "Mentions", "IRI"], rows))


def meeting(found: About) -> None:
    heading(f"Where they meet: sameas about {found.entity.iri}")
    show_about(found)


def next_steps() -> None:
    heading("See it in the graph")
    show_login()
    print(f"Then try:\n\n{samples.QUERY}\n")
    print('Or link a text of your own:  sameas text link --kb demo --explain --text "From Portland to Bangor, Maine"')
