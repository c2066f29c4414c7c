"""How literal facts are kept on an entity's node.

Values of a predicate's usual datatype are a property that reads well in Cypher: `population: 2138551`, or a list if
there are several. Any others, ill-typed ones among them, go with their datatype into one JSON property.
"""

import json
import math
import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from sameas.kb.model import Kb, Literal, Predicate

OTHER_VALUES = "sameas_other_values"
_XSD_NUMBERS = re.compile(r"#(?:\w*[iI]nteger|decimal|double|float|(?:unsigned)?(?:[lL]ong|[iI]nt|[sS]hort|[bB]yte))$")
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_LARGEST_EXACT = 2**53


@cache
def is_numeric(datatype: str) -> bool:
    """XSD's numbers, and units of measure as DBpedia and Wikidata give them."""
    return bool(_XSD_NUMBERS.search(datatype)) or "dbpedia.org/datatype/" in datatype or "/entity/Q" in datatype


def typed_value(text: str, datatype: str) -> str | int | float:
    """A number if the datatype says so and the text is one; else the text."""
    if not (is_numeric(datatype) and _NUMBER.fullmatch(text)):
        return text
    number = float(text)
    if text.lstrip("+-").isdecimal():
        return int(number) if abs(number) < _LARGEST_EXACT else text
    return number if math.isfinite(number) else text


def as_properties(facts: Iterable[tuple[Predicate, str, str]]) -> dict[str, Any]:
    usual: dict[Any, list[Any]] = {}
    others = []
    for predicate, text, datatype in facts:
        value = typed_value(text, datatype)
        if datatype == predicate.datatype and isinstance(value, str) != is_numeric(datatype):
            usual.setdefault(predicate.key, []).append(value)
        else:
            others.append((predicate.key, value, datatype))
    properties = {key: values[0] if len(values) == 1 else values for key, values in usual.items()}
    if others:
        properties[OTHER_VALUES] = json.dumps(others, ensure_ascii=False, separators=(",", ":"))
    return properties


def from_properties(kb: Kb, properties: Mapping[str, Any]) -> dict[str, list[Literal]]:
    """An entity's literals, by predicate IRI."""
    literals: dict[str, list[Literal]] = {}
    for key, stored in properties.items():
        if (predicate := kb.by_key.get(key)) and predicate.datatype:
            values = stored if isinstance(stored, list) else [stored]
            literals[predicate.iri] = [Literal(value, predicate.datatype) for value in values]
    if OTHER_VALUES in properties:
        for key, value, datatype in json.loads(properties[OTHER_VALUES]):
            literals.setdefault(kb.by_key[key].iri, []).append(Literal(value, datatype))
    return literals
