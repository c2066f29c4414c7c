"""Load each knowledge base, beside a plain script that writes the same triples on one thread."""

import gzip
from itertools import islice
from pathlib import Path
from unittest import mock

from importing import by_bulk_import
from measuring import COST_COLUMNS, Part, apart, main, measured
from pyoxigraph import Literal, RdfFormat, parse

import sameas
from sameas.graph import connect
from sameas.kb.loading import writing

PLAIN_STEPS = {
    "nodes": "UNWIND $rows AS iri CREATE (:PlainEntity {iri: iri})",
    "values": "UNWIND $rows AS r MATCH (e:PlainEntity {iri: r[0]}) SET e += r[1]",
    "names": "UNWIND $rows AS r MATCH (e:PlainEntity {iri: r[0]}) CREATE (:PlainName {text: r[1]})-[:PLAIN]->(e)",
    "edges": "UNWIND $rows AS r MATCH (a:PlainEntity {iri: r[0]}), (b:PlainEntity {iri: r[2]}) "
    "CREATE (a)-[:PLAIN {predicate: r[1]}]->(b)",
}


def cypher(query: str, **parameters: object) -> None:
    graph = connect()
    with graph.driver.session(database=graph.address.database) as session:
        session.run(query, parameters).consume()


def plain_load(path: Path) -> None:
    """The baseline: all in memory, UNWIND in batches, one full-text index."""
    values, names, edges = {}, [], []
    for subject, predicate, value, _ in parse(gzip.decompress(path.read_bytes()), RdfFormat.N_TRIPLES, lenient=True):
        own = values.setdefault(subject.value, {})
        if not isinstance(value, Literal):
            values.setdefault(value.value, {})
            edges.append((subject.value, predicate.value, value.value))
        elif predicate.value.endswith(("label", "Label")):
            names.append((subject.value, value.value))
        else:
            own[predicate.value] = value.value
    cypher("CREATE INDEX plain_iri FOR (e:PlainEntity) ON (e.iri)")
    cypher("CALL db.awaitIndexes()")
    for step, rows in {"nodes": values, "values": values.items(), "names": names, "edges": edges}.items():
        stream = iter(rows)
        while batch := list(islice(stream, 10_000)):
            cypher(PLAIN_STEPS[step], rows=batch)
    cypher("CREATE FULLTEXT INDEX plain_names FOR (n:PlainName) ON EACH [n.text]")
    cypher("CALL db.awaitIndexes(3600)")


def remove_plain_load() -> None:
    for index in ("plain_iri", "plain_names"):
        cypher(f"DROP INDEX {index} IF EXISTS")
    cypher("MATCH ()-[r:PLAIN]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 20000 ROWS")
    cypher("MATCH (n:PlainEntity|PlainName) CALL (n) { DELETE n } IN TRANSACTIONS OF 20000 ROWS")


def load(path: Path) -> list[object]:
    name = path.parent.name
    if name in {kb.name for kb in sameas.list_kbs()}:
        sameas.drop_kb(name)
    with measured() as cost:
        kb = sameas.load_kb(path, name).kb
    return [name, f"{kb.triples:,}", *cost.cells()]


def loads(data: Path):
    return (apart(load, path) for path in sorted(data.glob("*/*/kb.nt.gz")))


def writers(data: Path):
    for count in (1, 2, 4):
        with mock.patch.object(writing, "WRITERS", count):
            yield [count, *load(data / "text/toponyms/kb.nt.gz")[2:]]


def baseline(data: Path):
    try:
        with measured() as cost:
            plain_load(data / "text/toponyms/kb.nt.gz")
    finally:
        remove_plain_load()
    yield ["toponyms", *cost.cells()]


PARTS = {
    "loads": Part("Loading", ["Knowledge base", "Triples", *COST_COLUMNS], loads),
    "baseline": Part("Loading by a plain script", ["Knowledge base", *COST_COLUMNS], baseline),
    "writers": Part("toponyms with several writer threads", ["Writers", *COST_COLUMNS], writers),
    "importer": Part("toponyms by Neo4j's bulk importer", ["Step", "Wall s"], by_bulk_import),
}

if __name__ == "__main__":
    main(__doc__, PARTS)
