"""What a load would cost through `neo4j-admin database import`, which needs an empty database and a stopped server.

It is a lower bound: every fact's value is written as text, and nothing is derived afterwards.
"""

import csv
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from unittest import mock

from sameas.graph import connect
from sameas.kb.loading import pipeline, writing
from sameas.kb.loading.entities import build_node
from sameas.kb.loading.scratch import Scratch
from sameas.kb.model import Generation
from sameas.kb.settings import Settings
from sameas.localdb import server
from sameas.localdb.home import current_home
from sameas.localdb.jars import ensure_jars
from sameas.localdb.java import run_admin
from sameas.names.normalise import trigrams
from sameas.util.batching import bulk_work
from sameas_loaders.kb import Reading, read_triples

GENERATION = Generation(1)


def write_files(path: Path, folder: Path) -> list[str]:
    """Gives the importer's arguments."""
    with closing(Scratch(Settings())) as scratch, bulk_work():
        scratch.add(read_triples([path], Reading()), lambda: None)
        schema, labels = pipeline._schema(scratch), GENERATION.labels
        keys = ["iri", "name", "description", "popularity", *(each.key for each in schema.predicates if each.key)]

        def entities() -> Iterator[list[object]]:
            for number, node in enumerate(build_node(entity, schema) for entity in scratch.entities()):
                names = [(key, number, text, naming.value) for key, (text, naming) in node.names.items()]
                scratch.add_nodes([(node.properties["iri"], number)], names)
                yield [number, *(node.properties.get(key) for key in keys)]

        def write(name: str, header: list[str], rows) -> Path:
            with (folder / name).open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerow(header)
                csv.writer(file).writerows(rows)
            return folder / name

        nodes = write("entities", [":ID(e)", *keys], entities())
        grams = ([key, " ".join(trigrams(key))] for key, _ in groupby(scratch.names(), itemgetter(0)))
        names = write("names", ["key:ID(n)", "grams"], grams)
        namings = write("namings", [":START_ID(n)", ":END_ID(e)", "text", "kind"], scratch.names())
        typed = ([schema.predicates[number].edge_type, *ends] for number, *ends in scratch.edges())
        facts = write("facts", [":TYPE", ":START_ID(e)", ":END_ID(e)"], typed)
    return [
        *(f"--nodes=Entity:{labels['Entity']}={nodes}", f"--nodes=Name:{labels['Name']}={names}"),
        *(f"--relationships=NAMES={namings}", f"--relationships={facts}"),
    ]


def by_bulk_import(data: Path):
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, SAMEAS_HOME=f"{folder}/home"):
        home, arguments = current_home(), ["database", "import", "full", "neo4j", "--overwrite-destination"]
        steps = {
            "Read, sort and write CSV": lambda: arguments.extend(
                write_files(data / "text/toponyms/kb.nt.gz", Path(folder))
            ),
            "Stop the server": lambda: server.stop(home),
            "Import": lambda: run_admin(home, ensure_jars(), *arguments, "--multiline-fields=true"),
            "Start it": connect,
            "Index": lambda: [step(connect(), GENERATION) for step in (writing.start_indexes, writing.await_indexes)],
        }
        try:
            server.start(home)
            for name, step in steps.items():
                began = time.perf_counter()
                step()
                yield [name, f"{time.perf_counter() - began:.1f}"]
        finally:
            server.stop(home)
