"""Links from a job's nodes to entities, and people's decisions about them. All jobs write theirs through here."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass

from sameas.errors import NotFound
from sameas.graph import Graph, Transaction
from sameas.kb.catalog import Replaced
from sameas.kb.facts import by_iri
from sameas.kb.model import Kb

BY_A_PERSON = "person"


@dataclass(frozen=True)
class NewLink:
    source: str
    """The `elementId` of the mention, cell, identity or concept, from this same transaction."""
    iri: str
    score: float
    method: str
    confirmed: bool = False


@dataclass(frozen=True)
class Decision:
    """A person said that a place in a document or table refers to an entity, or to none."""

    iri: str | None
    name: str | None
    scope: str
    place: str
    """As it is stored. An edit may have given the mention or cell another since."""


def write_links(tx: Transaction, kb: Kb, links: Iterable[NewLink]) -> None:
    """Raises Replaced, which `catalog.with_kb` answers by trying again, if the knowledge base has been reloaded."""
    # This takes a lock, so a reload cannot switch between now and the commit and miss these links.
    if not tx.run("kb/links/hold", {"kb": kb.name, "generation": kb.number}):
        raise Replaced(f"The knowledge base {kb.name} was reloaded or dropped.")
    tx.run("kb/links/create", {"kb": kb.name, "links": list(map(vars, links))}, **kb.labels)
    tx.run("kb/links/remove_unused_placeholders", {"kb": kb.name})


def decide(graph: Graph, kb: Kb, scope: str, place: str, iri: str | None) -> Decision:
    """Keep a decision apart from the results, where no rerun or reload touches it.

    `scope` names what holds the place (`document:news.txt`), and `place` is the job's own key for the mention or cell.
    """
    entity = by_iri(graph, kb, [iri]).get(iri) if iri else None
    if iri and not entity:
        raise NotFound(f"{kb.name} has no entity {iri}. `sameas kb search` finds an entity's IRI.")
    decision = Decision(entity.iri, entity.name, scope, place) if entity else Decision(None, None, scope, place)
    graph.write("kb/links/decide", {"kb": kb.name, **asdict(decision)})
    return decision


def replace_decisions(tx: Transaction, kb: Kb, scope: str, places: Iterable[str], new: Iterable[Decision] = ()) -> int:
    """Many at once. Says how many there were at these places."""
    given = {
        "kb": kb.name,
        "scope": scope,
        "places": list(places),
        "decisions": [(d.place, d.iri, d.name) for d in new],
    }
    forgotten: int = tx.run("kb/links/replace_decisions", given)[0]["forgotten"]
    return forgotten


def decisions(graph: Graph, kb: Kb, scopes: Iterable[str]) -> dict[str, dict[str, Decision]]:
    """By scope and place, the oldest first."""
    found: dict[str, dict[str, Decision]] = {}
    for row in graph.read("kb/links/decisions", {"kb": kb.name, "scopes": list(scopes)}):
        found.setdefault(row["scope"], {})[row["place"]] = Decision(**row)
    return found


def move_decisions(tx: Transaction, kb: Kb, moves: Iterable[tuple[Decision, str, str]]) -> None:
    """Store each decision under the scope and the place beside it."""
    if changed := [
        (d.scope, d.place, scope, place) for d, scope, place in moves if (d.scope, d.place) != (scope, place)
    ]:
        tx.run("kb/links/move", {"kb": kb.name, "moves": changed})


def decisions_under(graph: Graph, kb: Kb, prefix: str) -> list[Decision]:
    """Those of all scopes that begin so, the oldest first."""
    return [Decision(**row) for row in graph.read("kb/links/decisions_under", {"kb": kb.name, "prefix": prefix})]


def forget_decisions(tx: Transaction, scopes: Iterable[str], kb: str | None = None, place: str | None = None) -> int:
    """Forget one decision, or all in these scopes, and say how many there were."""
    forgotten: int = tx.run("kb/links/forget", {"scopes": list(scopes), "kb": kb, "place": place})[0]["forgotten"]
    tx.run("kb/links/remove_unused_placeholders", {"kb": kb})
    return forgotten
