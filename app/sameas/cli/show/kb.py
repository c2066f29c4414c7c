"""Knowledge bases and their entities, for people."""

from collections.abc import Sequence
from itertools import groupby
from textwrap import shorten

from sameas.cli.output import console, counted, one_line, table
from sameas.kb.api import Fact, KbEntity, KbLoad, KbMatch, KnowledgeBase
from sameas.kb.settings import ROLE_KEYS
from sameas.kb.vocabulary import local_name, short_form
from sameas.util.progress import note, warn

LISTED = 8
LISTED_VALUES = 20


def show_load(load: KbLoad) -> None:
    if load.unchanged:
        origins = "nodes" if all(origin.startswith(":") for origin in load.kb.files) else "files"
        print(f"{load.kb.name} is up to date: its {origins} have not changed.")
        return
    show_kb(load.kb)
    if load.links_moved:
        note(f"{counted(load.links_moved, 'stored link')} followed their entities.")
    if load.links_without_entity:
        warn(
            f"The entity of {counted(load.links_without_entity, 'stored link')} has gone. Such links now end at a "
            ":MissingEntity node, and come back if a later load has its IRI."
        )


def show_kb(kb: KnowledgeBase) -> None:
    skipped = f" ({counted(kb.skipped, 'bad line')} skipped)" if kb.skipped else ""
    print(f"{kb.name}: {counted(kb.triples, 'triple')} from {one_line(_some(kb.files, LISTED))}{skipped}")
    print(
        f"{counted(kb.entities, 'entity', 'entities')} ({kb.named:,} can be looked up, {kb.described:,} have a "
        f"description), {counted(kb.names, 'name')}, {counted(kb.edges, 'edge')}\n"
    )
    understood = [
        (key, _some([_predicate(iri) for iri in kb.predicates[role]], LISTED))
        for key, role in ROLE_KEYS.items()
        if role in kb.predicates
    ]
    console().print(table(["Understood as", "Predicates"], understood))


def show_list(kbs: Sequence[KnowledgeBase]) -> None:
    if not kbs:
        note("There is no knowledge base yet. Load one with `sameas kb load FILE --kb NAME`, or try `sameas demo`.")
        return
    rows = [
        (kb.name, f"{kb.entities:,}", f"{kb.triples:,}", kb.loaded_at[:16].replace("T", " "), _some(kb.files, 3))
        for kb in kbs
    ]
    console().print(table(["Name", "Entities", "Triples", "Loaded (UTC)", "Files"], rows, ["Entities", "Triples"]))


def show_matches(matches: Sequence[KbMatch]) -> None:
    if not matches:
        note("No entity has such a name.")
        return
    rows = [
        (
            match.name,
            ("exact" if match.exact else "near") + ("" if match.matched == match.name else f": {match.matched}"),
            shorten(match.description or "", 70, placeholder="…"),
            match.iri,
        )
        for match in matches
    ]
    console().print(table(["Name", "Match", "Description", "IRI"], rows))


def show_entity(entity: KbEntity) -> None:
    out = console()
    out.print(one_line(entity.name), style="bold")
    out.print(one_line(entity.iri), soft_wrap=True)
    if entity.description:
        out.print(one_line(entity.description))
    others = [name for name in entity.names if name != entity.name]
    rows = [("also called", _some(others, LISTED_VALUES))] if others else []
    for name, facts in groupby(entity.facts, lambda fact: fact.predicate_name):
        rows.append((name, _some([_value(fact) for fact in facts], LISTED_VALUES)))
    out.print()
    out.print(table(["", ""], rows))


def _value(fact: Fact) -> str:
    has_unit = fact.datatype and not isinstance(fact.value, str) and "XMLSchema#" not in fact.datatype
    return f"{fact.value} {local_name(fact.datatype or '')}" if has_unit else str(fact.value)


def _predicate(iri: str) -> str:
    return short_form(iri) if short_form(iri) != iri else local_name(iri)


def _some(items: Sequence[str], limit: int) -> str:
    return ", ".join(items[:limit]) + (f" and {len(items) - limit:,} more" if len(items) > limit else "")
