"""Ontologies in OBO's flat format and in OBO Graphs JSON, as the triples that their OWL gives."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_text, read_text
from sameas_loaders.kb.shapes.owl import REPLACED_BY, deprecation, obo_iri
from sameas_loaders.kb.triples import COMMENT, LABEL, OBO, OWL, STRING, SUBCLASS, TYPE, Reading, Triple

MAX_GRAPH_CHARACTERS = 1_000_000_000
OIO = "http://www.geneontology.org/formats/oboInOwl#"
DEFINITION, XREF = f"{OBO}IAO_0000115", f"{OIO}hasDbXref"
_STANZAS = {"[Term]": f"{OWL}Class", "[Typedef]": f"{OWL}ObjectProperty", "[Instance]": f"{OWL}NamedIndividual"}
_NODES = {"CLASS": f"{OWL}Class", "PROPERTY": f"{OWL}ObjectProperty", "INDIVIDUAL": f"{OWL}NamedIndividual"}
_TEXTS = {
    "name": LABEL,
    "comment": COMMENT,
    "namespace": f"{OIO}hasOBONamespace",
    "alt_id": f"{OIO}hasAlternativeId",
    "consider": f"{OIO}consider",
}
_EDGES = {"is_a": SUBCLASS, "instance_of": TYPE, "type": TYPE, "replaced_by": REPLACED_BY}
_SCOPES = ("EXACT", "NARROW", "BROAD", "RELATED")
_TAG = re.compile(r"([\w-]+):\s*(.*)")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"\s*(\w*)')
_TRAILER = re.compile(r"(?:\s+\{[\w:]+=.*\})?(?:\s+!(?:\s.*)?)?$")
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}


class _Stanza(NamedTuple):
    kind: str
    line: int
    tags: list[tuple[int, str, str]]
    """Each with its line's number."""

    def first(self, wanted: str) -> str:
        return next((_bare(value) for _, tag, value in self.tags if tag == wanted), "")


def read_flat(path: Path, reading: Reading) -> Iterator[Triple]:
    """Read twice, since relations are used before the end of the file says what they stand for."""
    ontology, short_names = "ontology", {}
    for stanza in _stanzas(path, Reading(skip_bad=True, encoding=reading.encoding)):
        ontology = stanza.first("ontology") or ontology
        if stanza.kind == "[Typedef]" and (long := obo_iri(stanza.first("xref").partition(" ")[0])):
            short_names[stanza.first("id")] = long

    def iri(id: str) -> str:
        if ":" not in id:
            return short_names.get(id) or f"{OBO}{quote(ontology)}#{quote(id)}"
        return obo_iri(id) or OBO + quote(id.replace(":", "_", 1))

    for stanza in _stanzas(path, reading):
        if stanza.kind not in _STANZAS:
            continue
        if not (id := stanza.first("id")):
            reading.bad_line(InputError(path, f"the {stanza.kind} has no id", "Add one.", f"line {stanza.line}"))
            continue
        yield from [(iri(id), TYPE, _STANZAS[stanza.kind], None), (iri(id), f"{OIO}id", id, STRING)]
        for line, tag, value in stanza.tags:
            try:
                if (stanza.kind != "[Typedef]" or tag == "name") and (said := _said(tag, value)):
                    predicate, text, is_id = said
                    yield iri(id), iri(predicate), iri(text) if is_id else text, None if is_id else STRING
                elif tag == "is_obsolete" and _bare(value) == "true":
                    yield deprecation(iri(id))
            except ValueError as error:
                reading.bad_line(InputError(path, f"the {tag} {error}", "Mend the line.", f"line {line}"))


def _stanzas(path: Path, reading: Reading) -> Iterator[_Stanza]:
    stanza = _Stanza("header", 1, [])
    with open_text(path, reading.encoding, reading.on_open) as lines:
        for number, line in enumerate((line.strip().strip("\x1a") for line in lines), 1):
            if line.startswith("["):
                yield stanza
                stanza = _Stanza(_bare(line), number, [])
            elif found := _TAG.fullmatch(line):
                stanza.tags.append((number, found[1], found[2]))
            elif line and not line.startswith("!"):
                reading.bad_line(InputError(path, "this is not OBO", "Write `tag: value`.", f"line {number}"))
    yield stanza


def _said(tag: str, value: str) -> tuple[str, str, bool] | None:
    """The predicate, the object and whether that is an id; None for a tag that tells a linker nothing."""
    if tag == "def" or tag.endswith("synonym"):
        if not (quoted := _QUOTED.match(value)):
            raise ValueError("has no text in quotes")
        scope = next((each for each in (quoted[2], tag.partition("_")[0].upper()) if each in _SCOPES), "RELATED")
        return DEFINITION if tag == "def" else f"{OIO}has{scope.title()}Synonym", _unescaped(quoted[1]), False
    if tag in _TEXTS:
        return _TEXTS[tag], _unescaped(_bare(value)), False
    words = _bare(value).split()
    if tag in ("xref", "relationship", "intersection_of", *_EDGES) and len(words) < 1 + (tag == "relationship"):
        raise ValueError("lacks an id")
    if tag == "xref":
        return XREF, _unescaped(words[0]), False
    if tag in ("relationship", "intersection_of"):
        return (words[0], words[1], True) if len(words) > 1 else (SUBCLASS, words[0], True)
    if tag == "property_value" and words and (quoted := _QUOTED.match(value.removeprefix(words[0]).lstrip())):
        return words[0], _unescaped(quoted[1]), False
    return (_EDGES[tag], words[0], True) if tag in _EDGES else None


def _bare(value: str) -> str:
    """Without its `{modifiers}` and its `! comment`."""
    return _TRAILER.sub("", value, count=1) if "{" in value or "!" in value else value


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)


def read_graphs(path: Path, reading: Reading) -> Iterator[Triple]:
    try:
        for graph in json.loads(read_text(path, reading.encoding, MAX_GRAPH_CHARACTERS))["graphs"]:
            for node in graph.get("nodes", ()):
                yield from _node_triples(node)
            for edge in graph.get("edges", ()):
                if edge["pred"] not in ("subPropertyOf", "inverseOf"):
                    yield _long(edge["sub"]), _EDGES.get(edge["pred"]) or _long(edge["pred"]), _long(edge["obj"]), None
            for axiom in graph.get("logicalDefinitionAxioms", ()):
                term = _long(axiom["definedClassId"])
                yield from ((term, SUBCLASS, _long(genus), None) for genus in axiom.get("genusIds", ()))
                for each in filter(None, axiom.get("restrictions", ())):
                    yield term, _long(each["propertyId"]), _long(each["fillerId"]), None
    except json.JSONDecodeError as error:
        raise InputError(
            path, "this is not JSON", "Nothing was loaded. Fetch it again.", f"line {error.lineno}"
        ) from None
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        cure = "Nothing was loaded. Export it again, or load its .obo or .owl."
        raise InputError(path, f"this is not an OBO Graph ({error!r})", cure) from None


def _node_triples(node: dict[str, Any]) -> Iterator[Triple]:
    iri, meta = _long(node["id"]), node.get("meta") or {}
    if node.get("type") in _NODES:
        yield iri, TYPE, _NODES[node["type"]], None
    if meta.get("deprecated"):
        yield deprecation(iri)
    texts = [(LABEL, node.get("lbl")), (DEFINITION, meta.get("definition", {}).get("val"))]
    texts += [(COMMENT, comment) for comment in meta.get("comments", ())]
    texts += [(OIO + each.get("pred", "hasRelatedSynonym"), each["val"]) for each in meta.get("synonyms", ())]
    texts += [(XREF, each["val"]) for each in meta.get("xrefs", ())]
    texts += [(_long(each["pred"]), each["val"]) for each in meta.get("basicPropertyValues", ())]
    for predicate, text in texts:
        if text:
            yield (
                (iri, predicate, _long(text), None) if predicate == REPLACED_BY else (iri, predicate, str(text), STRING)
            )


def _long(id: str) -> str:
    return obo_iri(id) or OBO + quote(id)
