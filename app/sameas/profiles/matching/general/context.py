"""What the other pairs say about a pair: its rivals, its common neighbours, and how duplicates abound."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sameas.profiles.matching.arrays import Flags, Floats, Ints, dot_products
from sameas.profiles.matching.general.features import Features
from sameas.profiles.matching.one_to_one import one_to_one_odds
from sameas.profiles.matching.weights import probabilities

_LOWEST_BITS, _HIGHEST_BITS = -12, 10
_LIKELY = 0.03
# How sharply a better rival takes a pair's share.
_SHARPNESS = 10


@dataclass(frozen=True)
class Pairs:
    """Compared pairs, with the log odds that each has taken alone, and the cosines of its views."""

    left: Ints
    right: Ints
    bits: Floats
    cosines: Mapping[str, Floats]

    def select(self, chosen: Ints | Flags | slice) -> "Pairs":
        cosines = {name: values[chosen] for name, values in self.cosines.items()}
        return Pairs(self.left[chosen], self.right[chosen], self.bits[chosen], cosines)


def _scaled(bits: Floats) -> Floats:
    """Log odds between 0 and 1, like a cosine."""
    return (np.clip(bits, _LOWEST_BITS, _HIGHEST_BITS) - _LOWEST_BITS) / (_HIGHEST_BITS - _LOWEST_BITS)


class _Rivals:
    """One measure over each profile's pairs with one source."""

    def __init__(self, values: Floats, ends: tuple[Ints, Ints], size: int) -> None:
        self.values, self.ends = values.astype(np.float32), ends
        self.best, self.second = np.zeros(size, np.float32), np.zeros(size, np.float32)
        for end in ends:
            np.maximum.at(self.best, end, self.values)
        for end in ends:
            np.maximum.at(self.second, end, np.where(self.values < self.best[end], self.values, 0))
        ties = sum(np.bincount(end, self.values == self.best[end], size) for end in ends)
        self.second = np.where(ties > 1, self.best, self.second)
        self.claims = sum((np.bincount(end, np.exp(_SHARPNESS * self.values), size) for end in ends), np.ones(size))

    def features(self, part: slice | Ints) -> dict[str, list[Floats]]:
        own, ends = self.values[part], [end[part] for end in self.ends]
        return {
            "margin": [2 * (own - np.where(own < self.best[end], self.best[end], self.second[end])) for end in ends],
            "share": [(_SHARPNESS * own - np.log(self.claims[end])) / 4 for end in ends],
        }


class Context:
    def __init__(self, pairs: Pairs, sources: Ints, exclusive: Ints, ambiguity: Floats) -> None:
        left, right, size = pairs.left, pairs.right, len(sources)
        self.pairs, self.exclusive = pairs, exclusive
        self.at_home = (exclusive[left] == exclusive[right]) & (exclusive[left] >= 0)
        allowed = np.where(self.at_home, -np.inf, pairs.bits)
        self.chances = probabilities(allowed).astype(np.float32)
        self.sources, self.ambiguity = sources, ambiguity
        ends, contests = (left, right), size
        if size and sources.max() > 0:
            both = np.concatenate([left << 32 | sources[right], right << 32 | sources[left]])
            distinct, numbers = np.unique(both, return_inverse=True)
            ends, contests = (numbers[: len(left)], numbers[len(left) :]), len(distinct)
        measures = {"odds": _scaled(pairs.bits), **pairs.cosines}
        self.rivals = {name: _Rivals(values, ends, contests) for name, values in measures.items()}
        likely = self.chances > _LIKELY
        graph = sparse.csr_array((self.chances[likely], (left[likely], right[likely])), (size, size))
        self.graph = graph + graph.T
        self.mass = self.graph.sum(axis=1)
        self.contested = one_to_one_odds(allowed, left, right, exclusive)

    def features(self, part: slice | Ints) -> Features:
        left, right, chances = self.pairs.left[part], self.pairs.right[part], self.chances[part]
        common = dot_products(self.graph, left, right)
        others = [np.maximum(self.mass[end] - chances * (chances > _LIKELY), 0) for end in (left, right)]
        sided = {
            "other matches": [np.log1p(mass) / 2 for mass in others],
            "matches in common": [common / (mass + 0.3) for mass in others],
        }
        for measure, rivals in self.rivals.items():
            sided |= {f"{measure} {name}": values for name, values in rivals.features(part).items()}
        found = {f"{name}, less": np.minimum(*values) for name, values in sided.items()}
        found |= {f"{name}, more": np.maximum(*values) for name, values in sided.items()}
        at_home, several = self.at_home[part], len(self.ambiguity) > 1
        one_to_one = self.one_to_one(part)
        found |= {
            "odds": 4 * _scaled(self.pairs.bits[part]) - 2,
            "common matches": np.log1p(common) / 2,
            "one to one": one_to_one.astype(np.float32),
            "in one unique source": at_home.astype(np.float32),
            "in one source": (self.sources[left] == self.sources[right]) * np.float32(several),
            "ambiguity at home": at_home * 4 * self.ambiguity[self.sources[left]],
            "odds one to one": one_to_one * (4 * _scaled(self.contested[part]) - 2),
        }
        return {f"context: {name}": values for name, values in found.items()}

    def one_to_one(self, part: slice | Ints) -> Flags:
        left, right = self.exclusive[self.pairs.left[part]], self.exclusive[self.pairs.right[part]]
        return np.asarray((left >= 0) & (right >= 0) & (left != right))

    def of_collection(self) -> dict[str, float]:
        """A register with few duplicates needs more evidence for one than a heap of them does."""
        pairs, size = self.pairs, max(len(self.mass), 1)
        best = np.zeros(size, np.float32)
        for end in pairs.left, pairs.right:
            np.maximum.at(best, end, probabilities(self.contested).astype(np.float32))
        namesakes = pairs.cosines["name"] > 0.999
        named = len(np.union1d(pairs.left[namesakes], pairs.right[namesakes]))

        def logged(count: float) -> float:
            return float(np.log((count + 0.5) / (size + 2) + 0.003) / 3 + 1)

        found = {
            "matched": logged(best.sum()),
            "surely matched": logged((best > 0.9).sum()),
            "matches": float(np.log1p(self.mass).sum() / size),
            "namesakes": logged(named),
        }
        return {f"collection: {name}": round(value, 4) for name, value in found.items()}
