"""Built papers: saved whole in one transaction, read back, listed and removed."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

from sameas.graph import Graph, Row, Transaction
from sameas.kb.links import BY_A_PERSON, NewLink, forget_decisions, write_links
from sameas.kb.model import Kb
from sameas.papers.coreference.splits import Split
from sameas.papers.coreference.terms import terms_of
from sameas.papers.results import SALIENT, Concept, Judgement, Paper, PaperMention, Relation, StoredPaper
from sameas.papers.store import corrections
from sameas_loaders.papers import Section

LINK_METHOD = "paper"
_MAX_NAME = 1_500  # An index takes no longer ones.


def lock(graph: Graph) -> AbstractContextManager[None]:
    """Held while writing: papers share their terms, and a split must not fall between a build's reading and saving."""
    return graph.lock("the stored papers")


def save(graph: Graph, papers: Sequence[Paper], kb: Kb | None, splits: Sequence[Split] | None = None) -> None:
    """Replace these papers. Their splits stay, unless `splits` gives the new ones of a single paper."""
    rows = [_row(paper) for paper in papers]
    linked = {concept.iri: concept for paper in papers for concept in paper.concepts if concept.entity}
    by_people = set(corrections.decided(graph, kb, papers).values()) if kb else set()

    def work(tx: Transaction) -> None:
        [cleared] = tx.run("papers/clear", {"ids": [paper.id for paper in papers]})
        tx.run("papers/save", {"papers": rows})
        tx.run("papers/terms/sweep", {"keys": cleared["terms"]})
        if splits is not None:
            tx.run("papers/set_splits", {"id": papers[0].id, "splits": [vars(split) for split in splits]})
        if kb:
            nodes = {row["iri"]: row["node"] for row in tx.run("papers/concept_nodes", {"iris": list(linked)})}
            links = [
                NewLink(
                    nodes[iri],
                    c.entity or "",
                    c.score or 0,
                    BY_A_PERSON if iri in by_people else LINK_METHOD,
                    iri in by_people,
                )
                for iri, c in linked.items()
            ]
            write_links(tx, kb, links)

    graph.transaction(work)


def remove(graph: Graph, paper_id: str) -> None:
    def work(tx: Transaction) -> None:
        [cleared] = tx.run("papers/clear", {"ids": [paper_id]})
        tx.run("papers/terms/sweep", {"keys": cleared["terms"]})
        tx.run("papers/remove", {"id": paper_id})
        forget_decisions(tx, [corrections.scope_of(paper_id)])

    graph.transaction(work)


def stored(graph: Graph, ids: Sequence[str] | None = None) -> list[StoredPaper]:
    return [StoredPaper(**row) for row in graph.read("papers/list", {"ids": None if ids is None else list(ids)})]


def texts(graph: Graph, ids: Sequence[str]) -> dict[str, str]:
    return {row["id"]: row["text"] for row in graph.read("papers/texts", {"ids": list(ids)})} if ids else {}


def splits(graph: Graph, ids: Sequence[str]) -> dict[str, list[Split]]:
    found: dict[str, list[Split]] = {}
    for row in graph.read("papers/splits", {"ids": list(ids)}):
        found.setdefault(row["id"], []).append(Split(tuple(row["marks"]), row["made_by"], row["made_at"]))
    return found


def with_sharing(graph: Graph, papers: Sequence[Paper]) -> list[Paper]:
    """The papers with `also_in` filled in on their concepts."""
    rows = graph.read("papers/shared", {"ids": [paper.id for paper in papers], "least": SALIENT})
    others = {row["iri"]: tuple(sorted(row["papers"])) for row in rows}
    return [
        replace(paper, concepts=tuple(replace(c, also_in=others.get(c.iri, ())) for c in paper.concepts))
        for paper in papers
    ]


def load(graph: Graph, paper_id: str) -> Paper | None:
    rows = graph.read("papers/load", {"id": paper_id})
    if not rows:
        return None
    row = rows[0]
    front = _frozen(row["paper"])
    sections = zip(front.pop("section_titles"), front.pop("section_starts"), front.pop("section_ends"), strict=True)
    paper = Paper(
        **front,
        sections=tuple(Section(*section) for section in sections),
        mentions=tuple(PaperMention(**_frozen(mention)) for mention in row["mentions"]),
        concepts=tuple(sorted((Concept(**_frozen(c)) for c in row["concepts"]), key=lambda c: c.mentions)),
        relations=tuple(Relation(**relation) for relation in row["relations"]),
        judgements=tuple(Judgement(**judgement) for judgement in row["judgements"]),
    )
    return with_sharing(graph, [paper])[0]


def _frozen(row: Row) -> Row:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in row.items()}


def _row(paper: Paper) -> Row:
    number = {concept.iri: index for index, concept in enumerate(paper.concepts)}
    fields = ("iri", "source", "title", "authors", "keywords", "abstract", "text", "llm", "kb", "mode")
    return {
        "id": paper.id,
        "properties": {
            **{field: getattr(paper, field) for field in fields},
            "name": (paper.title or paper.id)[:_MAX_NAME],
            "section_titles": [section.title for section in paper.sections],
            "section_starts": [section.start for section in paper.sections],
            "section_ends": [section.end for section in paper.sections],
        },
        "concepts": [_concept_row(paper, concept) for concept in paper.concepts],
        "mentions": [
            {"concept": number[mention.concept], "properties": _mention_properties(mention, position)}
            for position, mention in enumerate(paper.mentions)
        ],
        "relations": [
            vars(relation) | {"subject": number[relation.subject], "object": number[relation.object], "position": index}
            for index, relation in enumerate(paper.relations)
        ],
        "judgements": [vars(judgement) for judgement in paper.judgements],
    }


def _mention_properties(mention: PaperMention, position: int) -> Row:
    own = {field: value for field, value in vars(mention).items() if field not in ("iri", "concept")}
    return own | {"sameas_id": mention.iri, "position": position, "description": mention.description or None}


def _concept_row(paper: Paper, concept: Concept) -> Row:
    terms = [vars(term) for term in terms_of(paper, concept)]
    properties = {
        field: getattr(concept, field) for field in ("iri", "kind", "aliases", "types", "description", "salience")
    }
    return {"properties": properties | {"sameas_id": concept.iri, "name": concept.label}, "terms": terms}
