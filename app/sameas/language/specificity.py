"""How much a word tells, against general English."""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from sameas.language.words import singular

WORDS = Path(__file__).with_name("data") / "common_words.tsv"
_COMMONEST, _UNLISTED = 200, 50_000  # Ranks.
_UNLIKE, _ALIKE = 30, 60  # Cosines, in hundredths.


@dataclass(frozen=True)
class Specificity:
    """Each from 0 to 1."""

    rarity: float
    """By the logarithm of its rank."""
    judging: float
    """How like it is to words that only judge a thing, such as "useful"."""
    vague: float
    """How like it is to words that any paper has, such as "aspect"."""


@cache
def _listed() -> dict[str, tuple[int, str]]:
    lines = (line for line in WORDS.read_text(encoding="utf-8").splitlines() if not line.startswith("#"))
    return {word: (rank, rest) for rank, (word, _, rest) in enumerate((line.partition("\t") for line in lines), 1)}


@lru_cache(maxsize=100_000)
def specificity(word: str) -> Specificity:
    """A compound is as telling as its rarest part."""
    unlisted = (_UNLISTED, "0\t0")
    parts = re.findall(r"[^\W_]{2,}", word.lower())
    found = (min(_listed().get(form, unlisted) for form in (part, singular(part))) for part in parts)
    rank, cosines = max(found, default=(1, "0\t0"))
    judging, vague = (min(1.0, max(0.0, (int(cosine) - _UNLIKE) / (_ALIKE - _UNLIKE))) for cosine in cosines.split())
    return Specificity(max(0.0, math.log(rank / _COMMONEST) / math.log(_UNLISTED / _COMMONEST)), judging, vague)
