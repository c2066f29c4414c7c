"""What every reader of a knowledge base gives."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import IO

from sameas_loaders.errors import InputError

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
OWL = "http://www.w3.org/2002/07/owl#"
OBO = "http://purl.obolibrary.org/obo/"
GEO = "http://www.w3.org/2003/01/geo/wgs84_pos#"
XSD = "http://www.w3.org/2001/XMLSchema#"
LABEL, ALIAS, COMMENT, TYPE = f"{RDFS}label", f"{SKOS}altLabel", f"{RDFS}comment", f"{RDF}type"
SUBCLASS = f"{RDFS}subClassOf"
STRING, ANY_URI = f"{XSD}string", f"{XSD}anyURI"
OTHER_NAME = "urn:sameas:vocabulary:otherName"
"""A name that is shown only for want of a label."""
NO_ENTITY = "urn:sameas:vocabulary:noEntity"
"""Its subject only carries a label, or is a page about a thing. Whatever else is said of it is to be left out."""
IRI = re.compile(r"(?:[a-z][a-z0-9+.-]*://|urn:)\S+", re.IGNORECASE)
BAD_LINES_SHOWN = 5

Triple = tuple[str, str, str, str | None]
"""Subject, predicate, object and the object's datatype: None for an IRI, `@en` for text in English.

A plain tuple, because a load makes tens of millions.
"""


@dataclass
class Reading:
    """How to read, and what was skipped."""

    base_iri: str = "urn:sameas:"
    """Put before a spreadsheet's ids and column names."""
    skip_bad: bool = False
    encoding: str | None = None
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For the parts id and name, the headers of a spreadsheet's columns that the user has named."""
    header: bool | None = None
    afresh: bool = False
    """Whether a column called name may give way to other ids and names. See `find_parts`."""
    used_columns: set[str] = field(default_factory=set)
    on_open: Callable[[IO[bytes]], None] | None = None
    skipped: int = 0
    first_skipped: list[str] = field(default_factory=list)

    def bad_line(self, error: InputError) -> None:
        if not self.skip_bad:
            error.cure = f"{error.cure} Nothing was loaded. Use --skip-bad to load the rest.".strip()
            raise error
        self.skipped += 1
        if len(self.first_skipped) < BAD_LINES_SHOWN:
            self.first_skipped.append(str(error))
