"""An interactive picture, as one HTML page, drawn by Cytoscape.js."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from string import Template

from sameas.explore.palette import LOOKS
from sameas.explore.results import About, Connection, Reference

SHOWN_FACTS = 25
_PAGE = Path(__file__).with_name("page")


@dataclass
class _Drawing:
    nodes: dict[str, tuple[str, str, dict[str, object]]] = field(default_factory=dict)
    edges: dict[tuple[str, str, str], None] = field(default_factory=dict)

    def node(self, kind: str, key: str, caption: str, **properties: object) -> str:
        self.nodes.setdefault(f"{kind} {key}", (kind, caption, properties))
        return f"{kind} {key}"

    def edge(self, source: str, caption: str, target: str) -> None:
        self.edges[source, caption, target] = None


def about_page(about: About) -> str:
    drawing, entity = _Drawing(), about.entity
    kind = "Entity" if entity.kb else "Concept"
    centre = drawing.node(kind, entity.iri, entity.name, iri=entity.iri, description=entity.description or "")
    for fact in [fact for fact in entity.facts if fact.iri][:SHOWN_FACTS]:
        drawing.edge(centre, fact.predicate_name, drawing.node(kind, fact.iri or "", str(fact.value), iri=fact.iri))
    _draw_references(drawing, centre, about.sentences, "Document", "Mention")
    _draw_references(drawing, centre, about.cells, "Table", "Cell")
    _draw_references(drawing, centre, about.profiles, None, "Identity")
    if entity.kb:
        _draw_references(drawing, centre, about.concepts, "Paper", "Concept")
    for concept in [] if entity.kb else about.concepts:
        drawing.edge(drawing.node("Paper", concept.key, concept.source), "has", centre)
    return _page(drawing)


def _draw_references(
    drawing: _Drawing, centre: str, listed: Iterable[Reference], holder: str | None, kind: str
) -> None:
    for found in listed:
        node = drawing.node(kind, f"{found.key} {found.place}", found.text, place=found.place, context=found.context)
        drawing.edge(node, "refers to" + (" (person)" if found.confirmed else f" ({found.score:.2f})"), centre)
        if holder:
            drawing.edge(drawing.node(holder, found.key, found.source), "has", node)


def paths_page(connections: Sequence[Connection]) -> str:
    drawing = _Drawing()
    for connection in connections:
        stops = [connection.start, *(step.to for step in connection.steps)]
        nodes = [drawing.node(s.kind, s.iri or f"{connection.through} {n}", s.name) for n, s in enumerate(stops)]
        for before, step, after in zip(nodes, connection.steps, nodes[1:], strict=False):
            drawing.edge(*((before, step.relation, after) if step.forwards else (after, step.relation, before)))
    return _page(drawing)


def _page(drawing: _Drawing) -> str:
    nodes = [
        {
            "id": key,
            "kind": kind,
            "caption": caption,
            "colour": LOOKS[kind].colour,
            "size": 46 if kind in ("Entity", "Document", "Table", "Paper") else 32,
            "properties": properties,
        }
        for key, (kind, caption, properties) in drawing.nodes.items()
    ]
    edges = [{"source": source, "target": target, "caption": caption} for source, caption, target in drawing.edges]
    elements = json.dumps({"nodes": [{"data": node} for node in nodes], "edges": [{"data": edge} for edge in edges]})
    page, library = ((_PAGE / name).read_text(encoding="utf-8") for name in ("picture.html", "cytoscape.min.js"))
    # With no "<" in it, no label can end the script.
    return Template(page).substitute(library=library, elements=elements.replace("<", "\\u003c"))
