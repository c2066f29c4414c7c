"""Reading the user's own nodes. Nothing here writes, and an element id is good for this one reading only."""

import difflib
import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sameas.errors import NotFound, UsageError
from sameas.graph.client import Graph
from sameas.util.batching import in_parts
from sameas.util.progress import note, progress
from sameas_loaders.messages import some
from sameas_loaders.tables.typed.text import value_text

BATCH = 10_000
MAX_NODES = 5_000_000
LONGEST_LIST = 16
"""Of numbers. A longer one is an embedding or a series, and no value to compare."""
_NUMBERS_AS_TEXT = re.compile(rf"\s*\[(?:\s*[-+.\deE]+\s*,){{{LONGEST_LIST}}}[-+.,\deE\s]+\]\s*")
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])|[\W_]+")
_SURROGATES = ("id", "uuid", "uid", "guid", "key", "pk", "iri", "uri")
_NATURAL_KEYS = ("code", "number", "no", "sku", "slug", "url", "email", "username", "login")
NAMING = ("name", "title", "label")

Tie = tuple[str, str]
"""A relationship's type, and the element id of its other end."""


@dataclass(frozen=True, slots=True)
class Node:
    element: str | None
    """None for a row of a query that returns no node."""
    labels: tuple[str, ...]
    properties: dict[str, Any]
    """With None for a long list of numbers."""
    stored: tuple[str, ...] = ()
    """The properties that are the node's own, and no column of a query."""


def labelled(graph: Graph, labels: Sequence[str]) -> dict[str, list[Node]]:
    """A node that has several of the labels counts under the first."""
    found: dict[str, list[Node]] = {}
    seen: set[str] = set()
    for label in dict.fromkeys(labels):
        is_name = bool(label) and "\0" not in label
        elements = graph.read("nodes/labelled", Label=label)[0]["elements"] if is_name else []
        _refuse_too_many(len(elements), f"The label {label}")
        if not (nodes := read(graph, elements, f"Reading :{label}")):
            raise NotFound(_no_such_label(graph, label))
        if own := [node for element, node in nodes.items() if element not in seen]:
            found[label] = own
        if len(own) < len(nodes):
            note(f"{label}: {len(nodes) - len(own):,} of its nodes also have an earlier label, and count under that.")
        seen.update(nodes)
    return found


def _refuse_too_many(count: int, subject: str) -> None:
    if count > MAX_NODES:
        raise UsageError(f"{subject} has {count:,} nodes, and the limit is {MAX_NODES:,}. Take a part with --query.")


def _no_such_label(graph: Graph, label: str) -> str:
    labels = [each for each in graph.read("nodes/labels")[0]["labels"] if not each.startswith("Sameas")]
    by_case = {each.casefold(): each for each in labels if each != label}
    likely = difflib.get_close_matches(label.casefold().lstrip(":"), by_case, 1)
    cure = f"Did you mean {by_case[likely[0]]}?" if likely else "`CALL db.labels()` lists the labels."
    if graph.address.local:
        cure += " This is sameas's local server: NEO4J_URI names your own."
    return f"The graph at {graph.address.uri} has no node of yours with the label {label!r}. {cure}"


def read(graph: Graph, elements: Sequence[str], doing: str) -> dict[str, Node]:
    """By element id. Our own nodes, and those that have gone, are left out."""
    found = {}
    shared: dict[Any, Any] = {}  # Labels and keys repeat, and are held once.
    with progress(doing, len(elements)) as advance:
        parts = in_parts(
            lambda part: graph.read("nodes/read", {"elements": part, "longest": LONGEST_LIST}), elements, BATCH
        )
        for rows in parts:
            for row in rows:
                labels, keys = (
                    shared.setdefault(own, own) for own in (tuple(sorted(row["labels"])), tuple(row["keys"]))
                )
                properties = dict(zip(keys, map(_unless_numbers, row["values"]), strict=True))
                found[row["element"]] = Node(row["element"], labels, properties, keys)
            advance(len(rows))
    return found


def _unless_numbers(value: Any) -> Any:
    if isinstance(value, str):
        return None if "[" in value[:4] and _NUMBERS_AS_TEXT.fullmatch(value) else value
    is_long = isinstance(value, list) and len(value) > LONGEST_LIST
    is_vector = isinstance(value, bytes | bytearray) or type(value).__name__ == "Vector"
    return None if is_vector or (is_long and all(isinstance(item, int | float) for item in value)) else value


def queried(graph: Graph, query: str) -> list[Node]:
    """The nodes of the first column that has any, with the other columns as more properties; or else the rows."""
    from neo4j.exceptions import ClientError
    from neo4j.graph import Entity, Path
    from neo4j.graph import Node as Returned

    try:
        with progress("Running the query"):
            columns, rows = graph.read_text(query)
    except ClientError as error:
        if (error.code or "").endswith("AccessMode"):
            raise UsageError("--query must only read, and this one writes. Nothing was changed.") from None
        raise UsageError(f"Neo4j refused the query: {error.message}") from None
    _refuse_too_many(len(rows), "The query")
    subject = next((place for row in rows[:100] for place, cell in enumerate(row) if isinstance(cell, Returned)), None)

    def cells(row: tuple[Any, ...]) -> Iterator[tuple[str, Any]]:
        for place, (column, cell) in enumerate(zip(columns, row, strict=True)):
            if place != subject and cell is not None:
                items = cell if isinstance(cell, list) else [cell]
                if any(isinstance(item, Entity | Path) for item in items):
                    raise UsageError(
                        f"The query's column {column} holds more of the graph. Return one node, and values."
                    )
                named = cell.items() if isinstance(cell, dict) else [(re.sub(r"^\w+\.(?=\w+$)", "", column), cell)]
                yield from ((key, _unless_numbers(value)) for key, value in named if value is not None)

    if subject is None:
        nodes = [Node(None, (), _gathered(cells(row))) for row in rows]
    else:
        more: dict[str, list[tuple[str, Any]]] = {}
        for row in rows:
            if isinstance(row[subject], Returned):
                more.setdefault(row[subject].element_id, []).extend(cells(row))
        stored = read(graph, list(more), "Reading the nodes").items()
        nodes = [replace(node, properties=_gathered([*node.properties.items(), *more[e]])) for e, node in stored]
    if not nodes:
        raise NotFound("The query returns nothing of yours. Try it in Neo4j Browser.")
    return nodes


def _gathered(cells: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, list[Any]] = {}
    for key, value in cells:
        if value not in (own := found.setdefault(key, [])):
            own.append(value)
    return {key: values[0] if len(values) == 1 else values for key, values in found.items()}


def relationships(
    graph: Graph, elements: Sequence[str], limit: int, inward: bool = True, labels: Sequence[str] = ()
) -> Iterator[tuple[str, list[Tie], list[Tie]]]:
    """Each node with those that leave it, and those that come to it from nodes that have none of the `labels`."""
    given = {"limit": limit, "inward": inward, "labels": list(labels)}
    with progress("Reading relationships", len(elements)) as advance:
        for rows in in_parts(
            lambda part: graph.read("nodes/relationships", given | {"elements": part}), elements, BATCH
        ):
            yield from ((row["element"], row["outward"], row["inward"]) for row in rows)
            advance(len(rows))


def texts_of(value: Any) -> list[str]:
    """A property's values, as a clean file would have them."""
    if type(value) is list:
        return [text for item in value for text in texts_of(item)]
    if type(value).__module__.startswith("neo4j"):
        if hasattr(value, "to_native") and getattr(value, "year", 0) >= 1:
            value = value.to_native()
        else:
            value = value.iso_format() if hasattr(value, "iso_format") else " ".join(map(str, value))
    return [text] if (text := value_text(value)) else []


def content(node: Node) -> list[tuple[str, list[str]]]:
    return [(key, texts_of(value)) for key, value in sorted(node.properties.items())]


def digest(values: object) -> str:
    return hashlib.blake2b(ascii(values).encode(), digest_size=5).hexdigest()


def note_number_lists(name: str, nodes: Iterable[Node]) -> None:
    if keys := sorted({key for node in nodes for key, value in node.properties.items() if value is None}):
        note(f"{name}: left out as vectors or long lists of numbers: {some(keys)}.")


def words_of(name: str) -> list[str]:
    return [word.casefold() for word in _WORD_START.split(name) if word]


def is_surrogate(key: str) -> bool:
    """Whether the property is called as one that only tells nodes apart: id, personId, uuid."""
    return (words_of(key) or [""])[-1] in _SURROGATES


def key_of(name: str, nodes: Sequence[Node], wanted: str | None = None, earlier: str | None = None) -> str | None:
    """A property that every node has with a value of its own: `wanted`, or `earlier`, or one that is called a key."""
    if wanted is not None:
        if problem := _no_key(nodes, wanted):
            raise UsageError(f"{wanted} cannot be the key of {name}: {problem}. Name another property with --id.")
        return wanted
    endings = (*_SURROGATES, *_NATURAL_KEYS, *NAMING)

    def rank(key: str) -> tuple[bool, int, int, str]:
        words = words_of(key)
        return key != earlier, endings.index(words[-1]) if key != earlier else 0, len(words), key

    keys = [key for key in nodes[0].properties if key == earlier or (words_of(key) or [""])[-1] in endings]
    return next((key for key in sorted(keys, key=rank) if not _no_key(nodes, key)), None)


def key_text(node: Node, key: str) -> str:
    value = node.properties.get(key)
    return "" if value is None or isinstance(value, list) else "".join(texts_of(value))


def _no_key(nodes: Sequence[Node], key: str) -> str | None:
    counts = Counter(key_text(node, key) for node in nodes)
    if counts[""]:
        return f"{counts['']:,} of {len(nodes):,} nodes have no single value in it"
    text, count = counts.most_common(1)[0]
    return f"{count:,} nodes have the value {text[:60]!r}" if count > 1 else None


def naming_property(node: Node) -> str | None:
    """The one by which a person would know the node."""
    named = [
        (NAMING.index(words[-1]), len(words), key)
        for key in node.properties
        if (words := words_of(key)) and words[-1] in NAMING
    ]
    return next((key for *_, key in sorted(named) if texts_of(node.properties[key])), None)


def holds_names(nodes: Sequence[Node], key: str) -> bool:
    """Graphs that an LLM extracted often have nothing but an `id`, and the name in it."""
    sample = nodes[:: len(nodes) // 1_000 + 1]
    texts = [key_text(node, key) for node in sample]
    return 2 * sum(
        bool(re.search(r"[^\W\d_]{2}", text)) and not re.search(r"[/:]\S|[^\s]\d|^\d+\S*$", text) for text in texts
    ) > len(texts)
