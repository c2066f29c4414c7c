"""Names made from IRIs, for what has no label."""

import re

from sameas.kb.vocabulary import local_name

_OPAQUE = re.compile(r"[QPL]?\d+|[\da-f-]{16,}|[A-Za-z]+[_:]\d{4,}")
_CAMEL_CASE = re.compile(r"(?<=[a-z\d])(?=[A-Z])")


def name_from_iri(iri: str) -> str:
    return local_name(iri).replace("_", " ").strip() or iri


def is_opaque(iri: str) -> bool:
    """Whether the IRI ends in a mere number, which nobody would look up as a name."""
    return iri.startswith("_:") or bool(_OPAQUE.fullmatch(local_name(iri)))


def words_of(identifier: str) -> str:
    """`birth place` for `birthPlace`."""
    return " ".join(_CAMEL_CASE.sub(" ", identifier).replace("_", " ").lower().split())


def base_iri(kb: str) -> str:
    """What stands before a spreadsheet's own ids, unless the settings give another."""
    return f"urn:sameas:{kb}:"
