"""What two texts share and what only one has, whatever columns they came from."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import compress, count, repeat
from typing import Any

import numpy as np
from scipy import sparse

from sameas.language.lexicon import lexicon
from sameas.names.word_lists import NUMERALS
from sameas.profiles.matching.arrays import (
    Floats,
    Ints,
    Ragged,
    among,
    distinct_pairs,
    dot_products,
    narrowed,
    renumbered,
    rows_at,
    slices,
)
from sameas.profiles.matching.comparing.descriptions import PROFILES_AT_ONCE

MAX_WORDS = 150
# Rarity is reckoned as if there were this many more texts, so that in a handful not every word looks common.
_UNSEEN_TEXTS = 30
_NUMBER = re.compile(r"[1-9]\d*")
_ATOM = re.compile(r"\d+|\D")
CLASSES = COMMON, PROPER, CODE, NUMBER, MARK = range(5)
CLASS_NAMES = ("word", "name", "code", "number", "mark")
ABSENT, NEAR, PRESENT = range(3)
# A sum of high powers stands in for a maximum, so that one product of matrices gives all of a pair's sums.
_POWER = 8
_PRIME = 2**31 - 1


@dataclass(frozen=True)
class Counts:
    """How many different texts have each item, if more than one. As a dict they take ten times the memory."""

    items: str
    """One to a line."""
    counts: list[int]

    @staticmethod
    def of(items: Iterable[str], counts: Iterable[int]) -> "Counts":
        return Counts("\n".join(items), list(counts))

    def lookup(self, items: Iterable[str]) -> Ints:
        return np.fromiter(map(self._by_item.get, items, repeat(1)), np.int64)

    @cached_property
    def _by_item(self) -> dict[str, int]:
        return dict(zip(self.items.split("\n"), self.counts, strict=False))


@dataclass(frozen=True)
class WordCounts:
    """Of words, runs of three letters and runs of two words."""

    texts: int
    words: Counts
    trigrams: Counts
    phrases: Counts

    def rarity(self, seen: Ints) -> Floats:
        """From 0, in every text, to 1, in no other."""
        texts = np.float32(self.texts + _UNSEEN_TEXTS)
        return np.asarray(np.log(texts / seen.astype(np.float32)) / np.log(texts))


@dataclass(frozen=True, eq=False)
class Texts:
    """A text for each profile, as sparse matrices. The large ones are made only for texts that are compared."""

    place: Ints
    """Of each profile's text."""
    words: Any
    phrases: Any
    """A row for each text."""
    spelling: Any
    runs: Any
    """A row for each word, with its tokens and with its trigrams."""
    near: Any
    """A row for each token, with those that may stand for it."""
    classes: Ints
    rarity: Floats
    """Of each token."""
    trigram_rarity: Floats

    def take(self, profiles: Ints) -> "Texts":
        texts, place = renumbered(self.place[profiles], self.words.shape[0])
        words, used = narrowed(self.words[texts])
        (spelling, tokens), (runs, trigrams) = narrowed(self.spelling[used]), narrowed(self.runs[used])
        phrases, near = narrowed(self.phrases[texts])[0], self.near[tokens][:, tokens]
        rarities = self.rarity[tokens], self.trigram_rarity[trigrams]
        return Texts(place, words, phrases, spelling, runs, near, self.classes[tokens], *rarities)

    @cached_property
    def tokens(self) -> Any:
        return _ones(self.words @ self.spelling)

    @cached_property
    def trigrams(self) -> Any:
        return _unit_rows(_ones(self.words @ self.runs), self.trigram_rarity)

    @cached_property
    def states(self) -> Any:
        states = (_ones(self.tokens @ self.near) + self.tokens).astype(np.int8)
        states.sort_indices()
        return states

    @cached_property
    def table(self) -> Floats:
        return _table(self.classes, self.rarity)

    def compare(self, left: Ints, right: Ints) -> dict[str, Floats]:
        """All 0 if a text is empty. `less` is of the side that has less of a thing, and `more` of the other."""
        left, right, inverse = distinct_pairs(self.place[left], self.place[right])
        one, other = self._sums(left, right), self._sums(right, left)
        both = (one["size"] > 0) & (other["size"] > 0)
        found = {"cosine": dot_products(self.trigrams, left, right), "equal": left == right}
        found["phrases"] = np.sqrt(dot_products(self.phrases, left, right))
        for side in one, other:
            whole = np.maximum(side.pop("weight"), 1e-6)
            side["exactly shared"] /= whole
            side["shared"] /= whole
            for name, values in side.items():
                if name.startswith("rarest"):
                    side[name] = values ** (1 / _POWER)
                elif name not in ("shared", "exactly shared"):
                    side[name] = np.log1p(values) / 2
        for name in one:
            found[f"{name}, less"] = np.minimum(one[name], other[name])
            if not name.startswith(("rarest shared", "count shared")):
                found[f"{name}, more"] = np.maximum(one[name], other[name])
        found["compared"] = both
        return {name: (values * both).astype(np.float32, copy=False)[inverse] for name, values in found.items()}

    def _sums(self, own: Ints, others: Ints) -> dict[str, Floats]:
        """Over the tokens of each text in `own`, by whether the other text has them."""
        rows = self.tokens[own]
        states = self.states[np.repeat(others, np.diff(rows.indptr)), rows.indices] if rows.nnz else rows.indices
        entries = (rows.data, rows.indices * 3 + states, rows.indptr)
        sums = sparse.csr_array(entries, (len(own), len(self.table))) @ self.table
        return dict(zip(SUMS, np.ascontiguousarray(sums.T), strict=True))


SUMS = (
    *("size", "weight", "exactly shared", "shared", "count shared", "count slips"),
    *(f"rarest shared {name}" for name in CLASS_NAMES),
    *(f"rarest unshared {name}" for name in CLASS_NAMES),
    *(f"count unshared {name}" for name in CLASS_NAMES),
)


def texts_of(texts: Iterable[str], counts: WordCounts | None = None) -> tuple[Texts, WordCounts]:
    """Without `counts`, words are counted in these texts."""
    places: dict[str, int] = defaultdict(count().__next__)
    place = np.fromiter(map(places.__getitem__, texts), np.int32)
    written = Ragged(text.split()[:MAX_WORDS] for text in places)
    del places
    words = written.matrix()
    (spelling, vocabulary), (runs, trigrams) = (_spelt(written.items, split) for split in (_tokens, _trigrams))
    phrases, twos = _phrases(written)

    def named(both: Ints) -> Iterator[str]:
        return (f"{written.items[a]} {written.items[b]}" for a, b in rows_at((both >> 32, both & 0xFFFFFFFF)))

    if counts:
        seen = counts.words.lookup(vocabulary), counts.trigrams.lookup(trigrams), counts.phrases.lookup(named(twos))
    else:
        seen = _holders(words, spelling), _holders(words, runs), np.bincount(phrases.indices, minlength=len(twos))
        repeated = compress(vocabulary, seen[0] > 1), compress(trigrams, seen[1] > 1), named(twos[seen[2] > 1])
        kept = (Counts.of(items, own[own > 1].tolist()) for items, own in zip(repeated, seen, strict=True))
        counts = WordCounts(words.shape[0], *kept)
    of_tokens, of_trigrams, of_phrases = map(counts.rarity, seen)
    classes = np.fromiter(map(_class_of, vocabulary), np.int8, len(vocabulary))
    near, phrases = _near_words(vocabulary, written), _unit_rows(phrases, of_phrases)
    return Texts(place, words, phrases, spelling, runs, near, classes, of_tokens, of_trigrams), counts


def _spelt(words: Iterable[str], split: Callable[[str], list[str]]) -> tuple[Any, list[str]]:
    """A sparse row for each word with its parts, and those parts."""
    parts = Ragged(map(split, words))
    return parts.matrix(), parts.items


def _holders(words: Any, parts: Any) -> Ints:
    """How many texts have each part of a word."""
    found = np.zeros(parts.shape[1], np.int64)
    for texts in slices(words.shape[0], PROFILES_AT_ONCE):
        found += np.bincount((words[texts] @ parts).indices, minlength=len(found))
    return found


def _table(classes: Ints, rarity: Floats) -> Floats:
    """What a token adds to each of SUMS, in a row for each of its three states."""
    state, classes, rarity = np.tile([ABSENT, NEAR, PRESENT], len(rarity)), classes.repeat(3), rarity.repeat(3)
    weight, peak, shared = rarity**2, rarity**_POWER, state != ABSENT
    columns = [
        *(np.ones(len(state)), weight, weight * (state == PRESENT), weight * shared, rarity * shared, state == NEAR),
        *(peak * shared * (classes == each) for each in CLASSES),
        *(peak * ~shared * (classes == each) for each in CLASSES),
        *(~shared * (classes == each) for each in CLASSES),
    ]
    return np.stack(columns, axis=1, dtype=np.float32)


def _tokens(word: str) -> list[str]:
    """A word, and the numbers in it, which are marked with #. II is 2, and `60gb` has the 60 of `60 gb`."""
    if word.isalpha():
        return [f"#{NUMERALS[word]}"] if word in NUMERALS and len(word) > 1 else [word]
    numbers = [f"#{number}" for number in _NUMBER.findall(word) if len(number) < 5]
    return numbers if word.isdigit() and len(word) < 5 else [word, *numbers]


def _class_of(token: str) -> int:
    if token[0] == "#":
        return NUMBER
    if not token.isalpha():
        return CODE
    return MARK if len(token) == 1 else COMMON if token in _common_words() else PROPER


@cache
def _common_words() -> frozenset[str]:
    return frozenset(word for word in lexicon() if word.islower())


def _trigrams(word: str) -> list[str]:
    padded = f" {word[:40]} "
    return [padded[start : start + 3] for start in range(len(padded) - 2)]


def _phrases(written: Ragged[str]) -> tuple[Any, Ints]:
    """A sparse row for each text with its runs of two words, and those runs, each as its words in one number."""
    starts = written.runs(2)
    both = written.codes[starts].astype(np.int64) << 32 | written.codes[starts + 1]
    distinct, codes = np.unique(both, return_inverse=True)
    ends = np.append(0, np.cumsum(np.maximum(written.lengths - 1, 0))).astype(np.int32)
    matrix = sparse.csr_array(
        (np.ones(len(codes), np.float32), codes.astype(np.int32), ends), (len(ends) - 1, len(distinct))
    )
    matrix.sum_duplicates()
    return _ones(matrix), distinct


def _run_together(vocabulary: Sequence[str], written: Ragged[str]) -> Iterator[list[str]]:
    """The runs of two or three words that may be a token when joined. A checksum finds them without joining any."""

    def checksums(words: Sequence[str]) -> Ints:
        return np.fromiter((int.from_bytes(word.encode()) % _PRIME for word in words), np.int64, len(words))

    known, own = np.sort(checksums(vocabulary)), checksums(written.items)
    shifts = np.fromiter((pow(256, len(word.encode()), _PRIME) for word in written.items), np.int64, len(own))
    for length in (2, 3):
        runs = written.codes[written.runs(length)[:, None] + np.arange(length)]
        joined = np.zeros(len(runs), np.int64)
        for words in runs.T:
            joined = (joined * shifts[words] + own[words]) % _PRIME
        for run in runs[among(joined, known)].tolist():
            yield [written.items[word] for word in run]


def _near_words(vocabulary: Sequence[str], written: Ragged[str]) -> Any:
    """Which tokens may stand for which: slips, beginnings, parts of a code, and words that were run together."""
    number = {token: place for place, token in enumerate(vocabulary)}
    related = {(number[word], number[part]) for word in vocabulary for part in _parts(word) if part in number}
    for run in _run_together(vocabulary, written):
        if (whole := "".join(run)) in number:  # Its longest part stands for it: any part would be too little.
            related.update((number[whole], number[part]) for part in _tokens(max(run, key=len))[:1])
    slips = Ragged(map(_with_a_letter_less, vocabulary)).matrix()
    ends = np.array(list(related), np.int32).reshape(-1, 2).T
    parts = sparse.csr_array((np.ones(len(related), np.float32), (ends[0], ends[1])), (len(number), len(number)))
    return slips @ slips.T + parts + parts.T


def _with_a_letter_less(token: str) -> list[str]:
    if not (token.isalpha() and 4 <= len(token) <= 30):
        return [token]
    return [token, *(token[:place] + token[place + 1 :] for place in range(len(token) < 6, len(token)))]


def _parts(token: str) -> Iterator[str]:
    """Of a word its beginnings, and of a code its two ends, cut anywhere but within a number."""
    if token.isalpha():
        yield from (token[:end] for end in range(4, min(len(token), 12)))
    elif token[0] != "#" and len(token) <= 30:
        for atom in list(_ATOM.finditer(token))[1:]:
            ends = token[: atom.start()], token[atom.start() :]
            yield from (end for end in ends if len(end) >= 4 and not end.isalpha() and 2 * len(end) >= len(token) - 1)


def _ones(matrix: Any) -> Any:
    matrix.data[:] = 1
    matrix.sort_indices()
    return matrix


def _unit_rows(matrix: Any, weights: Floats) -> Any:
    matrix.data = weights[matrix.indices]
    lengths = np.sqrt(matrix.multiply(matrix).sum(axis=1))
    matrix.data /= np.repeat(np.maximum(lengths, 1e-6), np.diff(matrix.indptr))
    return matrix
