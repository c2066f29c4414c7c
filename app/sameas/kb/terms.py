"""The words of names and descriptions, and in how many entities each stands: what BM25 needs to know of the whole."""

import json
import math
import zlib
from collections import Counter
from dataclasses import dataclass, field

from sameas.names.normalise import fold, spelled

KEPT_TERMS = 50_000
COUNTED_TERMS = 1_000_000


def terms(text: str) -> list[str]:
    return fold(spelled(text)).split()


@dataclass(eq=False)
class TermStatistics:
    """Only the commonest terms are kept; any other counts as rare."""

    frequencies: Counter[str] = field(default_factory=Counter)
    texts: int = 0
    total_length: int = 0

    def add(self, words: list[str]) -> None:
        self.frequencies.update(set(words))
        self.texts += 1
        self.total_length += len(words)
        if len(self.frequencies) > COUNTED_TERMS:
            self.frequencies = Counter(dict(self.frequencies.most_common(COUNTED_TERMS // 4)))

    @property
    def mean_length(self) -> float:
        return self.total_length / self.texts if self.total_length else 1.0

    def idf(self, term: str) -> float:
        """Lucene's form, which is never negative."""
        frequency = self.frequencies.get(term, 1)
        return math.log(1 + (max(self.texts, frequency) - frequency + 0.5) / (frequency + 0.5))

    def rarity(self, term: str) -> float:
        """From 1 for a term of one entity to 0 for a term of all, on the same scale whatever their number."""
        return 1 - math.log(self.frequencies.get(term, 1)) / math.log(self.texts + 1) if self.texts else 1.0

    def packed(self) -> bytes:
        repeated = (item for item in self.frequencies.items() if item[1] > 1)
        common = dict(sorted(repeated, key=lambda item: (-item[1], item[0]))[:KEPT_TERMS])
        return zlib.compress(json.dumps([common, self.texts, self.total_length]).encode())


def unpack_statistics(packed: bytes) -> TermStatistics:
    frequencies, texts, total_length = json.loads(zlib.decompress(packed))
    return TermStatistics(Counter(frequencies), texts, total_length)
