"""Correcting a concept's link to a knowledge base."""

from dataclasses import replace

from sameas.errors import NotFound, UsageError
from sameas.graph import connect
from sameas.kb import catalog, links
from sameas.kb.api import find_entity
from sameas.kb.model import Kb
from sameas.papers.api import get_paper
from sameas.papers.explaining import find_concept
from sameas.papers.results import Paper
from sameas.papers.store import corrections
from sameas.papers.store import papers as store


def correct_concept(paper: str, concept: str, entity: str | None, kb: str | None = None) -> Paper:
    """Say, as a person, which entity a concept is, or that it is none. It holds when the paper is built again."""
    return _correct(paper, concept, entity, kb, forget=False)


def forget_concept_correction(paper: str, concept: str, kb: str | None = None) -> Paper:
    """Take back a person's decision. The concept is unlinked until the paper is built again."""
    return _correct(paper, concept, None, kb, forget=True)


def _correct(paper: str, concept: str, entity: str | None, kb: str | None, forget: bool) -> Paper:
    graph = connect()
    with store.lock(graph):
        found = get_paper(paper)
        subject, scope = find_concept(found, concept), corrections.scope_of(found.id)
        if kb and found.kb and kb != found.kb and any(each.entity for each in found.concepts):
            raise UsageError(f"{found.id} is linked to {found.kb}. Build it again with --kb {kb} first.")

        def work(opened: Kb) -> None:
            earlier = {
                each.place for each, iri in corrections.decided(graph, opened, [found]).items() if iri == subject.iri
            }
            if forget and not earlier:
                raise NotFound(f"Nobody has decided which entity of {opened.name} {subject.label} is.")
            iri = find_entity(graph, opened, entity).iri if entity else None
            if not forget:
                earlier -= {links.decide(graph, opened, scope, corrections.place_of(found, subject), iri).place}
            graph.transaction(lambda tx: [links.forget_decisions(tx, [scope], opened.name, place) for place in earlier])
            concepts = (corrections.with_entity(each, iri) if each is subject else each for each in found.concepts)
            store.save(graph, [replace(found, kb=opened.name, concepts=tuple(concepts))], opened)

        catalog.with_kb(graph, kb or found.kb, work)
        return get_paper(found.id)
