"""Annif's vocabularies as TSV: on each line an IRI in angle brackets, a label and perhaps a notation."""

import re
from collections.abc import Iterator
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.kb.published.rows import numbered_rows
from sameas_loaders.kb.triples import SKOS, STRING, Reading, Triple

LINE = re.compile(r"<([a-z][a-z0-9+.-]*:[^<>\s]+)>\t([^\t]*)(?:\t([^\t]*))?\t*", re.IGNORECASE)


def read_subjects(path: Path, reading: Reading) -> Iterator[Triple]:
    for number, cells in numbered_rows(path, reading):
        if found := LINE.fullmatch("\t".join(cells)):
            yield found[1], f"{SKOS}prefLabel", found[2], STRING
            if found[3]:
                yield found[1], f"{SKOS}notation", found[3], STRING
        else:
            cure = "Write <IRI>, a tab and a label."
            reading.bad_line(InputError(path, "this is not a line of Annif's TSV", cure, f"line {number}"))
