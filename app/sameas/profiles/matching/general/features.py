"""A pair's own features: its fields by kind, and the overlap of its names and of its whole records."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching.arrays import Floats, Ints
from sameas.profiles.matching.comparing.comparison import MISSING, Comparisons
from sameas.profiles.matching.comparing.descriptions import Descriptions
from sameas.profiles.matching.comparing.fields import LEVELS, Field
from sameas.profiles.matching.general.overlap import Texts, WordCounts, texts_of
from sameas.profiles.matching.weights import FieldWeights, diminished, independent_bits

Features = dict[str, Floats]
"""By name, a value for each pair. One that is left out is 0."""

NAMING = (Kind.TITLE, Kind.GIVEN, Kind.MIDDLE, Kind.FAMILY)
_AS_ONE = {Kind.LIST: Kind.TEXT, Kind.RELATION: Kind.TEXT}
_OF_A_FIELD = ("alike", "same", "rare", "unlike", "different", "unlike and rare")
_NOT_WORDS = re.compile(r"[\W_]+")


def views(
    descriptions: Descriptions, fields: Sequence[Field], counts: Mapping[str, WordCounts]
) -> tuple[dict[str, Texts], dict[str, WordCounts]]:
    """Each profile's name and its whole record, as texts. A view that `counts` lacks is counted here."""
    whole = [field for field in fields if field.kind != Kind.NUMBER]
    naming = [field for field in fields if field.kind in NAMING]
    record = texts_of(_texts(descriptions, whole), counts.get("record"))
    name = record if naming in ([], whole) else texts_of(_texts(descriptions, naming), counts.get("name"))
    return {"name": name[0], "record": record[0]}, {"name": name[1], "record": record[1]}


def _texts(descriptions: Descriptions, fields: Sequence[Field]) -> Iterable[str]:
    # Long texts go last, since only so many words are read.
    names = [field.name for field in sorted(fields, key=lambda field: field.kind in (Kind.TEXT, *_AS_ONE))]
    for cells in descriptions.rows(names, " ".join):
        text = " ".join(filter(None, cells))
        yield _NOT_WORDS.sub(" ", text) if "@" in text else text


def name_numbers(descriptions: Descriptions, fields: Sequence[Field]) -> Ints:
    """The same number for profiles with the same name, and -1 for those with none."""
    numbers = {"": -1}
    names = _texts(descriptions, [field for field in fields if field.kind in NAMING])
    return np.fromiter((numbers.setdefault(name, len(numbers)) for name in names), np.int64)


def overlap_features(texts: Mapping[str, Texts], left: Ints, right: Ints) -> Features:
    compared = {view: view.compare(left, right) for view in set(texts.values())}
    return {f"{name}: {feature}": values for name, view in texts.items() for feature, values in compared[view].items()}


def role_of(field: Field) -> str:
    if field.is_suffix:
        return "suffix"
    return f"key {field.kind}" if field.key and field.kind == Kind.DATE else str(_AS_ONE.get(field.kind, field.kind))


def feature_names() -> list[str]:
    """Of the kinds of field, so that the weights have a place even for a kind that no set has."""
    roles = {"suffix", "key date", *(str(_AS_ONE.get(kind, kind)) for kind in LEVELS)}
    return [f"{role}: {name}" for role in sorted(roles) for name in _OF_A_FIELD]


def field_features(comparisons: Comparisons, fields: Sequence[Field], profiles: int) -> Features:
    """For each kind of field: how alike and unlike its values are, whether one is the same, and how rare that is."""
    rows = defaultdict(list)
    for row, field in enumerate(fields):
        if (comparisons.levels[row] != MISSING).any():
            rows[role_of(field)].append(row)
    everyone = np.float32(profiles + 30)
    pairs = comparisons.levels.shape[1]
    found: Features = defaultdict(lambda: np.zeros(pairs, np.float32))
    for role, own in rows.items():
        for row in own:
            compared = comparisons.levels[row] != MISSING
            alike = np.maximum(comparisons.alike[row].astype(np.float32), 0)
            rarity = np.log(everyone / comparisons.counts[row]) / np.log(everyone)
            values = {
                "alike": alike,
                "same": alike == 1,
                "rare": alike * alike * rarity,
                "unlike": compared * (1 - alike),
                "different": comparisons.levels[row] == 0,
                "unlike and rare": compared * (1 - alike) * rarity**4,
            }
            for name, value in values.items():
                np.maximum(found[f"{role}: {name}"], value, out=found[f"{role}: {name}"])
            found["fields: unlike and rare"] += values["unlike and rare"] / 2
            found["fields: rare"] += values["rare"] / 3
            found["fields: unlike"] += values["unlike"] / 3
            if fields[row].key:
                found["keys: different"] += values["different"]
    for name in ("fields: rare", "fields: unlike", "fields: unlike and rare"):
        found[name] = np.log1p(found[name])
    found["size"] = np.full(pairs, np.log2(profiles + 1) / 8 - 1, np.float32)
    return dict(found)


def em_features(
    comparisons: Comparisons, fields: Sequence[Field], weights: Sequence[FieldWeights], profiles: int
) -> Features:
    """What the collection's own weights make of a pair, against any other profile and against a look-alike."""
    independent = independent_bits(comparisons, fields, weights)
    anyone = diminished(independent, fields)
    near = np.zeros_like(anyone)
    for row, own in enumerate(weights):
        near[row] = np.array([*own.among_neighbours, 0], np.float32)[comparisons.levels[row]]
    found = {
        "score": anyone.sum(axis=0) - np.log2(profiles + 1),
        "score among neighbours": near.sum(axis=0) / 2,
        "undiminished score": (independent.sum(axis=0) - np.log2(profiles + 1)),
        "against": np.minimum(anyone, 0).sum(axis=0),
        "for, among neighbours": np.maximum(near, 0).sum(axis=0),
        "against, among neighbours": np.minimum(near, 0).sum(axis=0),
        "most against": near.min(axis=0, initial=0),
    }
    return {f"em: {name}": np.arcsinh(values / 6, dtype=np.float32) for name, values in found.items()}
