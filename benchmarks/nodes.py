"""Resolving a graph's own nodes: beside the same records in files, and with and without their neighbours."""

import csv
import gzip
import html
import random
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import generated
from measuring import COST_COLUMNS, Part, apart, main, measured
from scipy.cluster.hierarchy import DisjointSet

from profiles import COLLECTION, RecordSet, start_empty
from sameas.graph import connect
from sameas.graph.queries import escape
from sameas.names.normalise import fold
from sameas.profiles import api
from sameas.util.batching import batched
from scoreboard import left_out

NODES, RELATIONSHIPS = 100_000, 500_000
# For each set, the columns that become nodes: their label, and what stands between several in a cell.
AS_NODES = {
    "dblp_acm": {"authors": ("Author", ","), "venue": ("Venue", None)},
    "senzing_demo": {
        "PHONE_NUMBER": ("Phone", None),
        "EMAIL_ADDRESS": ("Email", None),
        "ADDR_FULL": ("Address", None),
        "ADDR_LINE1": ("Address", None),
        "EMPLOYER": ("Employer", None),
    },
    "abt_buy": {},
    "cddb": {"artist": ("Artist", None), "genre": ("Genre", None), "category": ("Category", None)},
    "chicago_sites": {"Agency": ("Agency", None), "Neighborhood": ("District", None), "Phone": ("Phone", None)},
    "historical_50k": {"birth_place": ("Birthplace", None), "occupation": ("Occupation", None)},
    "patstat": {"Coauthor": ("Inventor", "**"), "Class": ("Class", "**")},
    "walmart_amazon": {"brand": ("Brand", None)},
}
End = tuple[str, str]
"""A label and a key."""


@dataclass
class PropertyGraph:
    nodes: dict[End, dict[str, object]] = field(default_factory=dict)
    edges: list[tuple[End, str, End]] = field(default_factory=list)


@contextmanager
def stored(graph: PropertyGraph) -> Iterator[None]:
    """In Neo4j, as a user would have it, for the time of the block."""
    with connect().driver.session(database=connect().address.database) as session:
        try:
            by_label, by_type, elements = defaultdict(list), defaultdict(list), {}
            for end in graph.nodes:
                by_label[end[0]].append(end)
            for label, ends in by_label.items():
                create = f"UNWIND $rows AS row CREATE (n:_Benchmark:{escape(label)}) SET n = row RETURN elementId(n)"
                for part in batched(ends, 20_000):
                    elements |= zip(part, session.run(create, rows=[graph.nodes[e] for e in part]).value(), strict=True)
            for start, kind, end in graph.edges:
                by_type[kind].append((elements[start], elements[end]))
            for kind, pairs in by_type.items():
                ends = "MATCH (a) WHERE elementId(a) = row[0] MATCH (b) WHERE elementId(b) = row[1]"
                for part in batched(pairs, 20_000):
                    session.run(f"UNWIND $rows AS row {ends} CREATE (a)-[:{escape(kind)}]->(b)", rows=part).consume()
            yield
        finally:
            session.run("MATCH (n:_Benchmark) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 2000 ROWS").consume()


def rows_of(file: Path) -> list[dict[str, str]]:
    with (gzip.open if file.suffix == ".gz" else open)(file, "rt", encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text))


def as_graph(records: RecordSet, columns: Mapping[str, tuple], label: str | None = None) -> PropertyGraph:
    """Each file's records have its name as their label; or all have `label`, and the name as their `source`."""
    graph = PropertyGraph()
    for file in records.files:
        source = file.name.partition(".")[0]
        for row in rows_of(file):
            own = (label or source, row["id"])
            for column, (other, separator) in columns.items():
                cell = row.pop(column, "")
                for text in filter(None, map(str.strip, cell.split(separator) if separator else [cell])):
                    graph.nodes[other, text] = {"name": text}
                    graph.edges.append((own, f"HAS_{other.upper()}", (other, text)))
            graph.nodes[own] = {key: text for key, text in row.items() if text} | ({"source": source} if label else {})
    return graph


def clusters(labels: list[str], ignoring: str | None = None) -> dict[str, str]:
    """By ref. `ignoring` is a type of relationship."""
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "columns.toml")
        config.write_text(f'[{labels[0]}]\n{ignoring} = "ignore"\n' if ignoring else "")
        resolution = api.resolve_profiles(labels=labels, collection=COLLECTION, config=config, save=False)
    return {each.ref: each.cluster for each in resolution.profiles}


def beside_files(data: Path):
    for name, columns in AS_NODES.items():
        records = RecordSet(data / "records" / name)
        refs = {ref.partition(":")[2]: ref for ref in records.gold}
        labels = [file.name.partition(".")[0] for file in records.files]
        with left_out.weights_without(name):
            figures = [records.in_memory()[0]]
            for own, label in (({}, None), (columns, None), (columns, "Record")):
                if (own or not figures[1:]) and (label is None or len(labels) > 1):
                    with stored(as_graph(records, own, label)):
                        found = clusters([label] if label else labels)
                    figures.append(records.score({refs[r.partition(":")[2]]: c for r, c in found.items()})[2])
                else:
                    figures.append("")
        yield [name, *figures]


def authors_of(folder: Path, shape: str) -> tuple[PropertyGraph, dict[str, str]]:
    """Papers and their authors, whose names are cut to an initial and a surname, and who each author is.

    Two are one person if their uncut names have the same first and last word, or if they stand alike on one paper.
    """
    graph, papers, chance = PropertyGraph(), RecordSet(folder).gold, random.Random(0)
    people, on_paper = {}, defaultdict(list)
    for source in ("acm", "dblp"):
        for row in rows_of(folder / f"{source}.csv"):
            graph.nodes["Paper", row["id"]] = {key: row[key] for key in ("id", "title", "venue", "year")}
            for place, name in enumerate(map(str.strip, html.unescape(row["authors"]).split(","))):
                if len(words := name.split()) > 1:
                    parts = {"source": [name], "two": [name, chance.randrange(2)], "paper": [row["id"], place]}[shape]
                    key = "-".join(map(str, [source, *parts]))
                    graph.nodes["Author", key] = {"id": key, "name": f"{words[0][0]}. {words[-1]}"}
                    graph.edges.append((("Author", key), "WROTE", ("Paper", row["id"])))
                    people[key] = fold(f"{words[0]} {words[-1]}")
                    # One source has ? for a letter with an accent.
                    on_paper[papers[f"{source}:{row['id']}"], words[0][0], words[-1][:2], words[-1][-1]].append(key)
    same = DisjointSet(people.values())
    for keys in on_paper.values():
        if [key.partition("-")[0] for key in keys] == ["acm", "dblp"]:
            same.merge(*map(people.get, keys))
    return graph, {f"Author:{key}": same[person] for key, person in people.items()}


def pairwise_f1(truth: Mapping[str, str], found: Mapping[str, object]) -> float:
    def pairs(labels) -> int:
        return sum(size * (size - 1) // 2 for size in Counter(labels).values())

    both = pairs((person, found[ref]) for ref, person in truth.items())
    return 2 * both / (pairs(truth.values()) + pairs(map(found.get, truth)))


def authors(data: Path):
    shapes = {"source": "Each source's spelling", "two": "Each of those, split in two", "paper": "Each paper's author"}
    for shape, title in shapes.items():
        graph, truth = authors_of(data / "records/dblp_acm", shape)
        names = {ref: graph.nodes["Author", ref.partition(":")[2]]["name"] for ref in truth}
        with stored(graph), left_out.weights_without("dblp_acm"):
            found = [names, clusters(["Author"], "WROTE"), clusters(["Author"]), clusters(["Author", "Paper"])]
        yield [title, f"{len(truth):,}", *(pairwise_f1(truth, each) for each in found)]


def people_graph(folder: Path) -> PropertyGraph:
    """Each person has an employer and some acquaintances, of which each of their nodes has a part."""
    generated.write_people(folder / "people.csv", folder / "gold.csv", NODES)
    graph, chance, members = PropertyGraph(), random.Random(0), defaultdict(list)
    for row in rows_of(folder / "people.csv"):
        graph.nodes["people", row["id"]] = {key: text for key, text in row.items() if text}
    for row in rows_of(folder / "gold.csv"):
        members[row["cluster"]].append(("people", row["id"]))
    persons, each = list(members.values()), RELATIONSHIPS // NODES
    for own in persons:
        employer, known = generated.word(chance.randrange(NODES // 50)), chance.sample(persons, 2 * each)
        graph.nodes["Company", employer] = {"name": employer}
        for node in own:
            graph.edges.append((node, "WORKS_AT", ("Company", employer)))
            others = chance.sample([person for person in known if person is not own], each - 1)
            graph.edges += [(node, "KNOWS", chance.choice(person)) for person in others]
    return graph


def measure(folder: Path, title: str, given: dict[str, object]) -> list[object]:
    start_empty()
    with measured() as cost:
        api.resolve_profiles(*given.pop("files", ()), collection=COLLECTION, **given)
    f1 = RecordSet(folder).stored_score()[2]
    api.remove_collection(COLLECTION)
    return [title, f1, *cost.cells()]


def scale(_: Path):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        graph = people_graph(folder)
        yield apart(measure, folder, "A CSV file, without the relationships", {"files": [folder / "people.csv"]})
        with stored(graph):
            del graph
            yield apart(measure, folder, "The nodes, with --write", {"labels": ["people"], "write": True})


PARTS = {
    "files": Part("F1", ["Set", "Files", "Nodes", "Some columns as nodes", "And one label for all"], beside_files),
    "authors": Part("F1 of authors", ["A node for", "Nodes", "Same name", "Without", "With", "With :Paper"], authors),
    "scale": Part(f"{NODES:,} people, {RELATIONSHIPS:,} relationships", ["Read from", "F1", *COST_COLUMNS], scale),
}

if __name__ == "__main__":
    main(__doc__, PARTS)
