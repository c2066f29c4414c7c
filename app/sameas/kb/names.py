"""The forms under which a name is stored and searched."""

import re

from sameas.kb.vocabulary import local_name
from sameas.names.normalise import fold

MAX_NAME_LENGTH = 250  # Lucene's longest word is 255 characters.
_QUALIFIER = re.compile(r"\s*\([^()]*\)$|,\s.*$")
_OPAQUE = re.compile(r"[QPL]?\d+|[\da-f-]{16,}|[A-Za-z]+[_:]\d{4,}")
_CAMEL_CASE = re.compile(r"(?<=[a-z\d])(?=[A-Z])")


def name_key(text: str) -> str:
    """What exact lookup compares. A name of punctuation alone, like the band `!!!`, stands for itself."""
    return (fold(text) or "".join(text.split()))[:MAX_NAME_LENGTH].rstrip()


def trigrams(key: str) -> list[str]:
    padded = f"_{key.replace(' ', '_')}_"
    return [padded[start : start + 3] for start in range(len(padded) - 2)]


def bare_name(label: str) -> str | None:
    """`Paris` for `Paris, Texas`, and `Georgia` for `Georgia (country)`."""
    bare = _QUALIFIER.sub("", label)
    return bare if bare and bare != label else None


def name_from_iri(iri: str) -> str:
    return local_name(iri).replace("_", " ").strip() or iri


def is_opaque(iri: str) -> bool:
    """Whether the IRI ends in a mere number, which nobody would look up as a name."""
    return iri.startswith("_:") or bool(_OPAQUE.fullmatch(local_name(iri)))


def words_of(identifier: str) -> str:
    """`birth place` for `birthPlace`."""
    return " ".join(_CAMEL_CASE.sub(" ", identifier).replace("_", " ").lower().split())
