"""The user's own nodes, with the relationships among them, as triples."""

import datetime
import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from sameas.errors import UsageError
from sameas.graph import Graph, nodes
from sameas.graph.nodes import Node
from sameas.kb.names import words_of
from sameas.kb.settings import Settings, is_named
from sameas.util.progress import note, warn
from sameas_loaders.kb.triples import LABEL, STRING, TYPE, XSD, Triple

ALL = 2**31 - 1
_NAME_PARTS = (("firstname", "givenname", "forename"), ("lastname", "familyname", "surname"))


@dataclass(frozen=True)
class NodeTriples:
    labels: Sequence[str]
    triples: Sequence[Triple]
    ways_back: Mapping[str, dict[str, Any]]
    """By IRI, the properties that lead from an entity to its node."""

    def digest(self) -> str:
        digest = hashlib.sha256()
        for part in (*self.triples, *self.ways_back.values()):
            digest.update(ascii(part).encode())
        return digest.hexdigest()


def read_nodes(graph: Graph, labels: Sequence[str], key: str | None, settings: Settings, base: str) -> NodeTriples:
    """The key is `key` for the labels that have it, or one of the settings' `ids`, or else found."""
    found = nodes.labelled(graph, labels)
    held = {label: {name for node in own for name in node.properties} for label, own in found.items()}
    if key and not any(key in names for names in held.values()):
        raise UsageError(f"No node has a property {key!r}. Check --id: upper and lower case differ.")
    iris: dict[str | None, str] = {}
    triples: set[Triple] = set()
    ways_back = {}
    for label, own in found.items():
        nodes.note_number_lists(label, own)
        wanted = next((name for name in (key, *settings.ids) if name in held[label]), None)
        chosen = nodes.key_of(label, own, wanted)
        if chosen is None:
            warn(
                f"{label}: no property tells its nodes apart, so an entity leads back to all nodes of its name, and "
                "its IRI changes with its values. Give them a key, and name it with --id."
            )
        elif wanted is None:
            note(f"{label}: the key is {chosen}. --id names another property.")
        key_is_name = chosen is not None and nodes.holds_names(own, chosen)
        for node, text in zip(own, _keys(own, chosen), strict=True):
            iri = iris[node.element] = f"{base}{_escaped(label)}/{_escaped(text)}"
            naming = nodes.naming_property(node) or (chosen if key_is_name and not _in_parts(node) else None)
            triples.update(_about(iri, node, naming, settings, base))
            if leading := chosen or naming:
                ways_back[iri] = {
                    "sameas_label": label,
                    "sameas_key": leading,
                    "sameas_value": node.properties[leading],
                }
    for element, outward, _ in nodes.relationships(graph, [element for element in iris if element], ALL, inward=False):
        triples.update((iris[element], _property(base, kind), iris[end], None) for kind, end in outward if end in iris)
    in_order = sorted(triples, key=lambda triple: triple[:3])
    return NodeTriples(list(found), in_order, dict(sorted(ways_back.items())))


def _keys(own: Sequence[Node], key: str | None) -> Iterator[str]:
    seen: Counter[str] = Counter()
    for node in own:
        text = nodes.key_text(node, key) if key else nodes.digest(nodes.content(node))
        seen[text] += 1
        yield text if seen[text] == 1 else f"{text}-{seen[text]}"


def _escaped(text: str) -> str:
    return "".join(char if char.isalnum() else quote(char, safe="@") for char in text)


def _property(base: str, name: str) -> str:
    return f"{base}property:{_escaped(name)}"


def _in_parts(node: Node) -> str:
    """A person's name, where it is two properties."""
    values = {"".join(nodes.words_of(name)): value for name, value in node.properties.items()}
    return " ".join(text for names in _NAME_PARTS for name in names for text in nodes.texts_of(values.get(name))[:1])


def _about(iri: str, node: Node, naming: str | None, settings: Settings, base: str) -> Iterator[Triple]:
    for label in (label for label in node.labels if not label.startswith("_")):
        yield iri, TYPE, f"{base}type:{_escaped(label)}", None
        yield f"{base}type:{_escaped(label)}", LABEL, words_of(label).capitalize() or label, STRING
    # Beside the parts of a name, `lastName` is not the name, and `title` is Dr or Manager.
    if (whole := _in_parts(node)) and "".join(nodes.words_of(naming or "")) not in ("name", "fullname"):
        naming = None
        yield iri, LABEL, whole, STRING
    for name, value in node.properties.items():
        predicate = _property(base, name)
        if name == naming and not any(is_named(predicate, stated) for stated in settings.roles):
            predicate = LABEL
        for item in value if type(value) is list else [value]:
            for text in nodes.texts_of(item):
                yield iri, predicate, text, STRING if predicate == LABEL else _datatype(item)


def _datatype(value: Any) -> str:
    if type(value) in (int, float):
        return f"{XSD}decimal"
    kind = type(value.to_native()) if hasattr(value, "to_native") and getattr(value, "year", 0) >= 1 else type(value)
    return {bool: f"{XSD}boolean", datetime.date: f"{XSD}date"}.get(kind, STRING)
