"""Documents, their mentions and their links in the graph."""

from collections.abc import Collection, Sequence

from sameas.graph import Graph, Row, Transaction
from sameas.kb import links
from sameas.kb.model import Kb
from sameas.reviewer.cases import method_of
from sameas.text.corrections import is_counted, scope_of, with_sentence
from sameas.text.results import LinkedDocument, Mention, StoredDocument
from sameas.util.batching import batched
from sameas.util.stored_names import one_key

_REMOVED_AT_ONCE = 500


def save(graph: Graph, kb: Kb, keys: Sequence[str], documents: Sequence[LinkedDocument]) -> None:
    """Replace these documents' mentions for this knowledge base, all in one transaction."""
    by_key = dict(sorted(zip(keys, documents, strict=True), key=lambda pair: pair[0]))  # One order, so no deadlock.
    rows = [
        {
            "key": key,
            "id": document.id,
            "source": document.source,
            "text": document.text,
            "method": document.method,
            "mentions": [(m.start, m.end, m.text, m.confirmed, m.review) for m in document.mentions],
        }
        for key, document in by_key.items()
    ]

    def work(tx: Transaction) -> None:
        created = {
            row["key"]: row["mentions"] for row in tx.run("text/documents/save", {"kb": kb.name, "documents": rows})
        }
        new_links = [
            links.NewLink(
                node,
                m.entity,
                m.score,
                links.BY_A_PERSON if m.confirmed else method_of(m.review, document.method),
                m.confirmed,
            )
            for key, document in by_key.items()
            for node, m in zip(created[key], document.mentions, strict=True)
            if m.entity
        ]
        links.write_links(tx, kb, new_links)

    graph.transaction(work)


def stored_decisions(graph: Graph, kb: Kb, keys: Sequence[str]) -> dict[str, dict[str, links.Decision]]:
    """By key and place. Those that are only counted get their sentences, before a new text replaces the stored one."""
    found = links.decisions(graph, kb, map(scope_of, keys))
    if counted := [key for key in keys if any(map(is_counted, found.get(scope_of(key), ())))]:
        moves = [
            (decision, decision.scope, with_sentence(place, row["text"]))
            for row in graph.read("text/documents/texts", {"keys": counted})
            for place, decision in found[scope_of(row["key"])].items()
            if is_counted(place)
        ]
        graph.transaction(lambda tx: links.move_decisions(tx, kb, moves))
        found = links.decisions(graph, kb, map(scope_of, keys))
    return {key: found[scope_of(key)] for key in keys if scope_of(key) in found}


def remove_others(graph: Graph, sources: Sequence[str], keys: Collection[str]) -> list[Row]:
    """Remove these files' documents but for `keys`, and give their ids and sources. Their decisions stay."""
    others = [row for row in graph.read("text/documents/of_files", {"sources": sources}) if row["key"] not in keys]
    for batch in batched(others, _REMOVED_AT_ONCE):
        remove(graph, [row["key"] for row in batch], keep_decisions=True)
    return others


def stored(graph: Graph) -> list[StoredDocument]:
    return [StoredDocument(**row) for row in graph.read("text/documents/list")]


def find_key(graph: Graph, name: str) -> str:
    """The document with this key, or the only one with this id."""
    return one_key([row["key"] for row in graph.read("text/documents/find", {"name": name})], name, "document", "text")


def fetch(graph: Graph, kb: str, key: str) -> LinkedDocument:
    return fetch_all(graph, kb, [key])[key]


def fetch_all(graph: Graph, kb: str, keys: Sequence[str]) -> dict[str, LinkedDocument]:
    """Those of these that are stored."""
    rows = graph.read("text/documents/fetch", {"kb": kb, "keys": keys})
    return {
        row.pop("key"): LinkedDocument(kb=kb, mentions=[Mention(**mention) for mention in row.pop("mentions")], **row)
        for row in rows
    }


def remove(graph: Graph, keys: Sequence[str], keep_decisions: bool = False) -> None:
    def work(tx: Transaction) -> None:
        tx.run("text/documents/remove", {"keys": keys})
        links.forget_decisions(tx, [] if keep_decisions else map(scope_of, keys))

    graph.transaction(work)
