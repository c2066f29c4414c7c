"""Reading gold files and outputs."""

from collections.abc import Iterator
from pathlib import Path

from sameas.util.spreadsheets import without_guard
from sameas_loaders.errors import InputError
from sameas_loaders.jsonl import read_objects
from sameas_loaders.tables import read_table

Place = tuple[str, int, int]
"""A document's id, and a mention's start and end."""


def gold_file(path: Path, usual_name: str) -> Path:
    """The gold may be given as its file, or as a benchmark set's folder."""
    return path / usual_name if (path / usual_name).exists() else path


def mention_values(path: Path, field: str) -> dict[Place, str | None]:
    """Each mention's `field`, from JSON Lines."""
    values: dict[Place, str | None] = {}
    for line, document in read_objects(path):
        try:
            for mention in document.get("mentions") or ():
                value = mention.get(field)
                values[str(document["id"]), int(mention["start"]), int(mention["end"])] = (
                    None if value is None else str(value)
                )
        except (KeyError, TypeError, ValueError, AttributeError):
            cure = f'Write {{"id": "a", "mentions": [{{"start": 0, "end": 5, "{field}": "..."}}]}}.'
            raise InputError(path, "this is not a document with an id and mentions", cure, f"line {line}") from None
    return values


def listed_entities(path: Path, field: str) -> dict[str, list[str]]:
    """By document, the IRIs in its list `field`, each of which may be a text or an object with an `entity`."""
    found = {}
    for line, document in read_objects(path):
        listed = document.get(field)
        iris = (
            [each.get("entity") if isinstance(each, dict) else each for each in listed]
            if isinstance(listed, list)
            else [None]
        )
        if "id" not in document or not all(isinstance(iri, str) for iri in iris):
            cure = f'Write {{"id": "a", "{field}": ["IRI"]}}.'
            raise InputError(path, f"this is not a document with an id and {field}", cure, f"line {line}")
        found[str(document["id"])] = list(map(str, iris))
    return found


def headless_rows(path: Path, width: int) -> Iterator[tuple[str, ...]]:
    """The rows of one of SemTab's files, which may be missing or empty."""
    if path.exists() and path.stat().st_size:
        for row in read_table(path, header=False).rows():
            if len(row.cells) < width:
                raise InputError(
                    path, f"a row needs {width} columns", "See docs/benchmarks.md.", f"row {row.number + 1}"
                )
            yield tuple(row.cells[:width])


def clusters(path: Path) -> dict[tuple[str, str], str]:
    """Each (source, id)'s cluster."""
    table = read_table(path, header=True)
    header = [name.lower() for name in table.header or ()]
    if not {"source", "id", "cluster"} <= set(header):
        raise InputError(path, "the header lacks source, id or cluster", "Give it these three columns.")
    source, record, cluster = map(header.index, ("source", "id", "cluster"))
    return {
        (without_guard(row.cells[source]), without_guard(row.cells[record])): row.cells[cluster] for row in table.rows()
    }
