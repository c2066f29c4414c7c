"""Fitting the general model of records: on the sets, their reshapes and generated collections."""

import pickle
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sameas.profiles import pipeline
from sameas.profiles.columns.inference import infer_columns
from sameas.profiles.matching.arrays import Floats
from sameas.profiles.matching.comparing.comparison import Comparisons, compare
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.em import estimate, sampled
from sameas.profiles.matching.general import model
from sameas.profiles.matching.general.context import Context, Pairs
from sameas.profiles.matching.general.features import em_features, feature_names, views
from sameas.profiles.matching.general.network import Network
from sameas.profiles.matching.one_to_one import MAX_AMBIGUITY, ambiguity
from sameas.profiles.matching.weights import probabilities
from sameas.profiles.relations import source_numbers
from sameas.profiles.settings import Settings
from sameas.util.batching import bulk_work
from sameas_loaders.profiles import Profile, Value
from scoreboard import cache
from scoreboard.record_shapes import CHANGES, Records, read_records, sample
from scoreboard.record_weights.collections import collection
from scoreboard.record_weights.networks import fit_network
from scoreboard.trials import WHOLE, kin_of

LEFT_OUT = cache.HERE.with_name("left_out") / "records"
GENERATED, COLLECTIONS = "generated", 420
FOLDS = 6
MAX_ROWS = 25_000
# Each set counts 1 in all, and the generated collections together a little more than all the sets.
SHAPE_SHARES, OTHER_SHAPES, GENERATED_SHARE = {WHOLE: 0.45, "40-rows": 0.03, "400-rows": 0.1}, 0.085, 25
EXAMPLES_OF_A_SET = 12_000
STEPS, DECAY = 4_000, 0.4
# So that the network cannot tell a set by them.
COLLECTION_NOISE = 0.06
_FALLING = ("unshared", "unlike", "different", "unique source")
_FREE = ("collection:", "size", "compared", "slips", "context: one to one", "in one source", "other matches")


@dataclass(frozen=True)
class Labelled:
    """A collection's candidate pairs with all that does not depend on the weights."""

    name: str
    share: float
    left: np.ndarray
    right: np.ndarray
    same: np.ndarray
    sources: np.ndarray
    features: Mapping[str, Floats]
    comparisons: Comparisons
    by_chance: np.ndarray
    fields: Sequence[Field]


@dataclass(frozen=True)
class Examples:
    features: Mapping[str, Floats | float]
    same: np.ndarray
    weights: np.ndarray


def profiles_of(records: Records) -> list[Profile]:
    def values(header: Sequence[str], row: Sequence[str]) -> tuple[Value, ...]:
        return tuple(Value(name, cell.strip()) for name, cell in zip(header[1:], row[1:], strict=True) if cell.strip())

    listed = (Profile(s, row[0], values(rows[0], row)) for s, rows in records.tables.items() for row in rows[1:])
    return sorted(listed, key=lambda profile: profile.ref)


@bulk_work()
def labelled(name: str, share: float, records: Records) -> Labelled:
    profiles = profiles_of(records)
    free = pipeline.constraints_on(profiles, Settings(), {})
    found = pipeline.find_candidates(profiles, infer_columns(profiles), {}, free)
    left, right, fields = found.left, found.right, found.model.fields
    features: dict[str, Floats] = {}
    comparisons = compare(found.descriptions, left, right, fields, found.model.frequencies)
    texts, _ = views(found.descriptions, fields, {})
    for part, own in model.own_features(texts, left, right, comparisons, fields, len(profiles)):
        for feature, values in own.items():
            if values.any() or feature.endswith("cosine"):
                features.setdefault(feature, np.zeros(len(left), np.float16))[part] = values
    gold = np.array([records.gold[profile.source, profile.id] for profile in profiles])
    same, sources = gold[left] == gold[right], source_numbers(profiles)
    by_chance = pipeline.levels_by_chance(found, free.exclusive)
    return Labelled(name, share, left, right, same, sources, features, comparisons, by_chance, fields)


def collections(folders: Sequence[Path]) -> Iterator[tuple[str, float, Records]]:
    for folder in folders:
        whole = read_records(folder)
        yield folder.name, SHAPE_SHARES[WHOLE], sample(MAX_ROWS, whole)
        for shape, change in CHANGES.items():
            if (changed := change(whole)) is not whole:
                yield folder.name, SHAPE_SHARES.get(shape, OTHER_SHAPES), changed
    for records in map(collection, range(COLLECTIONS)):
        rows = len(records.gold)
        yield GENERATED, GENERATED_SHARE / COLLECTIONS * max(min(1, rows / 150) ** 0.5, rows / 2_500), records


def all_labelled(folders: Sequence[Path]) -> list[Labelled]:
    product = Path(pipeline.__file__).parent
    version = cache.digest(
        *folders, product / "matching", product / "columns", product / "values", Path(__file__).parent
    )
    kept = cache.folder() / "examples" / f"records-{version}.pickle"
    if not kept.exists():
        print("Comparing the pairs of every collection of records.", flush=True)
        kept.parent.mkdir(parents=True, exist_ok=True)
        found = [labelled(*each) for each in collections(folders)]
        for stale in kept.parent.glob("records-*.pickle"):
            stale.unlink()
        kept.write_bytes(pickle.dumps([each for each in found if len(each.left)]))
    return pickle.loads(kept.read_bytes())


def _drawn(own: Labelled, hardness: Floats) -> tuple[np.ndarray, np.ndarray]:
    """Matches and hard pairs are drawn more often, and weighed less for it, so that the odds stay true."""
    mass = np.where(own.same, 1, hardness)
    chances = np.minimum(1, mass * own.share * EXAMPLES_OF_A_SET / mass.sum())
    rows = np.flatnonzero(np.random.default_rng(0).random(len(mass)) < chances)
    return rows, own.share / chances[rows] / (own.same.sum() + 0.15 * len(own.sources) + 3)


def examples_alone(own: Labelled) -> Examples:
    cosine = np.maximum(own.features["record: cosine"], own.features["name: cosine"]).astype(np.float32)
    rows, weights = _drawn(own, 0.02 + cosine**3)
    return Examples({name: values[rows] for name, values in own.features.items()}, own.same[rows], weights)


def examples_in_context(own: Labelled, alone: Network) -> Examples:
    bits = alone.bits(own.features)
    cosines = {view: own.features[f"{view}: cosine"] for view in ("name", "record")}
    ambiguous = ambiguity(bits, own.left, own.right, own.sources)
    exclusive = np.where(ambiguous[own.sources] < MAX_AMBIGUITY, own.sources, -1)
    context = Context(Pairs(own.left, own.right, bits, cosines), own.sources, exclusive, ambiguous)
    rows, weights = _drawn(own, 0.01 + np.minimum(1, 2 * np.sqrt(probabilities(bits))))
    taken = sampled(len(bits))
    estimated = estimate(own.comparisons.select(taken), own.by_chance, own.fields, context.contested[taken])[0]
    features = {name: values[rows] for name, values in own.features.items()} | context.features(rows)
    features |= em_features(own.comparisons.select(rows), own.fields, estimated, len(own.sources))
    return Examples(features | context.of_collection(), own.same[rows], weights)


def fitted(examples: Sequence[Examples], units: Sequence[int]) -> Network:
    names = sorted({*feature_names(), *(name for own in examples for name in own.features)})
    columns = {name: column for column, name in enumerate(names)}
    table, start = np.zeros((sum(len(own.same) for own in examples), len(names)), np.float32), 0
    for own in examples:
        for name, values in own.features.items():
            table[start : start + len(own.same), columns[name]] = values
        start += len(own.same)
    signs = [0 if any(map(n.__contains__, _FREE)) else -1 if any(map(n.__contains__, _FALLING)) else 1 for n in names]
    noise = np.array([COLLECTION_NOISE * name.startswith(("collection:", "size")) for name in names], np.float32)
    same = np.concatenate([own.same for own in examples]).astype(np.float32)
    weights = np.concatenate([own.weights for own in examples])
    return fit_network(names, np.array(signs), table, same, weights, units=units, steps=STEPS, decay=DECAY, noise=noise)


def fit(kept: Sequence[Labelled]) -> model.Weights:
    alone = fitted([examples_alone(own) for own in kept], (32, 12))
    in_context = fitted([examples_in_context(own, alone) for own in kept], (24, 12))
    return model.Weights(sorted({own.name for own in kept}), alone, in_context)


def refit(folders: Sequence[Path], ship: bool) -> None:
    found = all_labelled(folders)
    if ship:
        fit(found).write(model.SHIPPED)
    groups = sorted({kin_of(folder.name) for folder in folders})
    for stale in LEFT_OUT.glob("*.json"):
        stale.unlink()
    for fold in range(min(FOLDS, len(groups))):
        out = {name for kin in groups[fold::FOLDS] for name in kin}
        fit([own for own in found if own.name not in out]).write(LEFT_OUT / f"{fold + 1}.json")
        print(f"Fitted records without {', '.join(sorted(out))}.", flush=True)


def file_without(name: str) -> Path:
    """The shipped weights if they never saw this set or its kin, and else some that did not."""
    files = (model.SHIPPED, *sorted(LEFT_OUT.glob("*.json")))
    return next(file for file in files if set(kin_of(name)).isdisjoint(model.read_weights(file).fitted_on))
