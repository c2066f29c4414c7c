"""Annif's vocabularies as TSV: on each line an IRI in angle brackets, a label and perhaps a notation."""

import re
from collections.abc import Iterator
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.files import open_text
from sameas_loaders.kb.triples import SKOS, STRING, Reading, Triple

LINE = re.compile(r"<([a-z][a-z0-9+.-]*:[^<>\s]+)>\t([^\t]*)(?:\t([^\t]*))?\t*", re.IGNORECASE)


def read_subjects(path: Path, reading: Reading) -> Iterator[Triple]:
    with open_text(path, reading.encoding, reading.on_open) as lines:
        for number, line in enumerate(lines, 1):
            if found := LINE.fullmatch(line.strip("\r\n \x1a")):
                yield found[1], f"{SKOS}prefLabel", found[2].strip(), STRING
                if found[3]:
                    yield found[1], f"{SKOS}notation", found[3].strip(), STRING
            elif line.strip("\r\n\t \x1a"):
                cure = "Write <IRI>, a tab and a label."
                reading.bad_line(InputError(path, "this is not a line of Annif's TSV", cure, f"line {number}"))
