"""From all that is said of an IRI to its node and its names."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any
from urllib.parse import unquote

from sameas.kb.literals import as_properties
from sameas.kb.loading.scratch import Gathered, Seen, Statement, popularity_figure
from sameas.kb.model import Kind, Naming, Predicate
from sameas.kb.names import is_opaque, name_from_iri
from sameas.kb.vocabulary import ONLY_NAMES, Role, local_name, short_form
from sameas.names.normalise import bare_name, name_key

MAX_SHOWN_NAME = 1_500  # An index takes no longer ones.


@dataclass(frozen=True)
class Schema:
    """What is known of the whole knowledge base before its entities are written. Lists go by predicate number."""

    seen: Sequence[Seen]
    predicates: Sequence[Predicate]
    predicate_iris: frozenset[str]
    languages: tuple[str, ...]


@dataclass(frozen=True)
class Node:
    properties: dict[str, Any]
    names: dict[str, tuple[str, Naming]]
    """By key, the spelling that is closest to the entity."""


def build_node(entity: Gathered, schema: Schema) -> Node:
    by_role: dict[Role, list[Statement]] = {}
    facts = []
    for statement in sorted(set(entity.statements)):
        number, text, datatype = statement
        predicate = schema.predicates[number]
        if text.strip():
            by_role.setdefault(predicate.role, []).append(statement)
        if _is_fact(predicate.iri, predicate.role):
            facts.append((predicate, text, datatype))
    labels = [_label(text, entity.iri) for text in in_order(by_role.get(Role.NAME, []), schema.seen, schema.languages)]
    aliases = [text for _, text, _ in by_role.get(Role.ALIAS, [])]
    descriptions = in_order(by_role.get(Role.DESCRIPTION, []), schema.seen, schema.languages)
    figure = max((popularity_figure(text) for _, text, _ in by_role.get(Role.POPULARITY, [])), default=0.0)
    kind = _kind(entity, schema)

    properties = as_properties(facts)
    properties["iri"] = entity.iri
    properties["name"] = (labels[0] if labels else name_from_iri(entity.iri))[:MAX_SHOWN_NAME]
    properties["popularity"] = (figure or entity.inherited_figure) + entity.degree
    if descriptions:
        properties["description"] = descriptions[0]
    if kind:
        properties["kind"] = kind.value

    leads_elsewhere = entity.roles_out & {Role.REDIRECT, Role.DISAMBIGUATION}
    if kind is Kind.PROPERTY or (kind is Kind.PAGE and not leads_elsewhere):
        return Node(properties, {})
    if not labels and kind is not Kind.CLASS and not is_opaque(entity.iri):
        labels = [properties["name"]]
    return Node(properties, _names(labels, aliases))


def in_order(statements: list[Statement], seen: Sequence[Seen], languages: tuple[str, ...]) -> list[str]:
    """The texts, the one to show first: by language, then by predicate."""
    if len(statements) > 1:
        statements = sorted(statements, key=lambda s: (_language_rank(s[2], languages), seen[s[0]].rank, s[2], s[1]))
    return [text.strip() for _, text, _ in statements]


@cache
def _language_rank(datatype: str, languages: tuple[str, ...]) -> int:
    wanted = [*languages, "en", "mul"]
    if not datatype.startswith("@"):
        return 2 * len(wanted)
    language, _, region = datatype[1:].partition("-")
    if datatype[1:] in wanted:
        return 2 * wanted.index(datatype[1:])
    return 2 * wanted.index(language) + bool(region) if language in wanted else 2 * len(wanted) + 1


@cache
def _is_fact(predicate: str, role: Role) -> bool:
    return role is not Role.DESCRIPTION and short_form(predicate) not in ONLY_NAMES


def _label(text: str, iri: str) -> str:
    """Some exports make a label from the IRI and forget to decode it."""
    if "%" in text and unquote(text) == local_name(iri).replace("_", " "):
        return unquote(text)
    return text


def _kind(entity: Gathered, schema: Schema) -> Kind | None:
    if entity.iri in schema.predicate_iris:
        return Kind.PROPERTY
    if entity.is_page or entity.roles_out & {Role.REDIRECT, Role.DISAMBIGUATION}:
        return Kind.PAGE
    if Role.CATEGORY in entity.roles_in or "/resource/Category:" in entity.iri:
        return Kind.CATEGORY
    return Kind.CLASS if Role.TYPE in entity.roles_in else None


def _names(labels: list[str], aliases: list[str]) -> dict[str, tuple[str, Naming]]:
    bare = [name for label in labels if (name := bare_name(label))]
    names: dict[str, tuple[str, Naming]] = {}
    for naming, texts in ((Naming.LABEL, labels), (Naming.BARE, bare), (Naming.ALIAS, aliases)):
        for text in texts:
            if key := name_key(text):
                names.setdefault(key, (text.strip(), naming))
    return names
