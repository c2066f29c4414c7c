"""Documents, their mentions and their links in the graph."""

from collections.abc import Sequence

from sameas.graph import Graph, Transaction
from sameas.kb import links
from sameas.kb.model import Kb
from sameas.text.corrections import scope_of
from sameas.text.results import LinkedDocument, Mention, StoredDocument
from sameas.util.stored_names import one_key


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
            "mentions": [(m.start, m.end, m.text, m.confirmed) for m in document.mentions],
        }
        for key, document in by_key.items()
    ]

    def work(tx: Transaction) -> None:
        created = {
            row["key"]: row["mentions"] for row in tx.run("text/documents/save", {"kb": kb.name, "documents": rows})
        }
        new_links = [
            links.NewLink(node, m.entity, m.score, links.BY_A_PERSON if m.confirmed else document.method, m.confirmed)
            for key, document in by_key.items()
            for node, m in zip(created[key], document.mentions, strict=True)
            if m.entity
        ]
        links.write_links(tx, kb, new_links)

    graph.transaction(work)


def stored(graph: Graph) -> list[StoredDocument]:
    return [StoredDocument(**row) for row in graph.read("text/documents/list")]


def find_key(graph: Graph, name: str) -> str:
    """The document with this key, or the only one with this id."""
    return one_key([row["key"] for row in graph.read("text/documents/find", {"name": name})], name, "document", "text")


def fetch(graph: Graph, kb: str, key: str) -> LinkedDocument:
    row = graph.read("text/documents/fetch", {"kb": kb, "key": key})[0]
    return LinkedDocument(kb=kb, mentions=[Mention(**mention) for mention in row.pop("mentions")], **row)


def remove(graph: Graph, keys: Sequence[str], keep_decisions: bool = False) -> None:
    def work(tx: Transaction) -> None:
        tx.run("text/documents/remove", {"keys": keys})
        links.forget_decisions(tx, [] if keep_decisions else map(scope_of, keys))

    graph.transaction(work)
