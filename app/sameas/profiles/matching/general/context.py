"""What the other pairs say about a pair: its rivals, its common neighbours, and how duplicates abound."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse

from sameas.profiles.matching.arrays import ENTRIES_AT_ONCE, Flags, Floats, Ints, by_slices, dot_products, slices
from sameas.profiles.matching.general.features import Features
from sameas.profiles.matching.one_to_one import in_one_unique_source, one_to_one_odds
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

    def measure(self, name: str, part: slice | Ints) -> Floats:
        """A view's cosine, or the odds on the same scale."""
        return (_scaled(self.bits[part]) if name == "odds" else self.cosines[name][part]).astype(np.float32)


def _scaled(bits: Floats) -> Floats:
    """Log odds between 0 and 1, like a cosine."""
    return (np.clip(bits, _LOWEST_BITS, _HIGHEST_BITS) - _LOWEST_BITS) / (_HIGHEST_BITS - _LOWEST_BITS)


class _Rivals:
    """One measure over each profile's pairs with one source."""

    def __init__(self, values: Callable[[slice | Ints], Floats], ends: tuple[Ints, Ints], size: int) -> None:
        self.values, self.ends, self.claims = values, ends, np.ones(size)
        self.best, self.second, ties = np.zeros((3, size), np.float32)
        for own, end in self._parts():
            np.maximum.at(self.best, end, own)
            self.claims += np.bincount(end, np.exp(_SHARPNESS * own), size)
        for own, end in self._parts():
            is_best = own >= self.best[end]
            np.maximum.at(self.second, end, np.where(is_best, 0, own))
            ties += np.bincount(end[is_best], minlength=size)
        self.second = np.where(ties > 1, self.best, self.second)

    def _parts(self) -> Iterator[tuple[Floats, Ints]]:
        for part in slices(len(self.ends[0]), ENTRIES_AT_ONCE):
            own = self.values(part)
            yield from ((own, end[part]) for end in self.ends)

    def features(self, part: slice | Ints) -> dict[str, list[Floats]]:
        own, ends = self.values(part), [end[part] for end in self.ends]
        return {
            "margin": [2 * (own - np.where(own < self.best[end], self.best[end], self.second[end])) for end in ends],
            "share": [(_SHARPNESS * own - np.log(self.claims[end])) / 4 for end in ends],
        }


def _contests(left: Ints, right: Ints, sources: Ints) -> tuple[tuple[Ints, Ints], int]:
    """For both ends of each pair, a number for that profile and the other's source; and how many numbers there are."""
    count = int(sources.max(initial=0)) + 1
    if count == 1:
        return (left, right), len(sources)
    both = np.concatenate([left * np.int64(count) + sources[right], right * np.int64(count) + sources[left]])
    distinct, numbers = np.unique(both, return_inverse=True)
    return (numbers[: len(left)], numbers[len(left) :]), len(distinct)


class Context:
    def __init__(self, pairs: Pairs, sources: Ints, exclusive: Ints, ambiguity: Floats) -> None:
        left, right, size = pairs.left, pairs.right, len(sources)
        self.pairs, self.exclusive = pairs, exclusive
        self.at_home = in_one_unique_source(left, right, exclusive)
        self.allowed = np.where(self.at_home, -np.inf, pairs.bits) if self.at_home.any() else pairs.bits
        self.sources, self.ambiguity = sources, ambiguity
        ends, contests = _contests(left, right, sources)
        self.rivals = {name: _Rivals(partial(pairs.measure, name), ends, contests) for name in ("odds", *pairs.cosines)}
        likely = by_slices(lambda part: self._chances(part) > _LIKELY, len(left))
        graph = sparse.csr_array((self._chances(likely), (left[likely], right[likely])), (size, size))
        self.graph = graph + graph.T
        self.mass = self.graph.sum(axis=1)
        self.contested = one_to_one_odds(self.allowed, left, right, exclusive)

    def _chances(self, part: slice | Ints | Flags) -> Floats:
        return probabilities(self.allowed[part]).astype(np.float32)

    def features(self, part: slice | Ints) -> Features:
        left, right, chances = self.pairs.left[part], self.pairs.right[part], self._chances(part)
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
        has_namesake = np.zeros(size, bool)
        for part in slices(len(pairs.left), ENTRIES_AT_ONCE):
            chances, namesakes = (
                probabilities(self.contested[part]).astype(np.float32),
                pairs.cosines["name"][part] > 0.999,
            )
            for end in pairs.left[part], pairs.right[part]:
                np.maximum.at(best, end, chances)
                has_namesake[end[namesakes]] = True

        def logged(count: float) -> float:
            return float(np.log((count + 0.5) / (size + 2) + 0.003) / 3 + 1)

        found = {
            "matched": logged(best.sum()),
            "surely matched": logged((best > 0.9).sum()),
            "matches": float(np.log1p(self.mass).sum() / size),
            "namesakes": logged(has_namesake.sum()),
        }
        return {f"collection: {name}": round(value, 4) for name, value in found.items()}
