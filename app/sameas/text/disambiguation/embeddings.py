"""Embeddings, for the mentions that names, popularity and the graph leave in doubt."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from sameas.errors import SameasError
from sameas.language.words import STOP_WORDS
from sameas.models.embeddings import Embedder, load_embedder
from sameas.scoring import Values
from sameas.text.disambiguation.features import NEAR_ROUTES
from sameas.text.disambiguation.model import TEXT
from sameas.text.mentions.passages import Passage
from sameas.text.model import Candidate, Candidates
from sameas.util.progress import warn

DOUBT = 5.0
"""A rival within these log-odds of the best is still in the running."""
RIVALS = 8
CONTEXT_CHARACTERS = 150
DESCRIPTION_CHARACTERS = 160
TELLING_WORDS = 7
# What a right and a wrong candidate have alike on average, so that the features do not shift the odds against NIL.
USUAL_CONTEXT_COSINE = 0.3
USUAL_NAME_COSINE = 0.7
_ORDINARY_WORD = re.compile(r"\b[a-z]{3,}\b")


def weigh_meaning(passages: Sequence[Passage], candidates: Candidates) -> None:
    """Add the features `context meaning` and `name meaning` where they can tell."""
    pairs: list[tuple[Values, str, str, str, float]] = []
    for passage in passages:
        for group in passage.groups:
            rivals = _rivals(candidates[group])
            if not group.is_proper:
                near = [rival for rival in rivals if rival.form.route in NEAR_ROUTES]
                pairs += [(c.features, "name meaning", c.form.text, c.matched, USUAL_NAME_COSINE) for c in near]
            if _descriptions_differ(rivals):
                context = passage.around(group, CONTEXT_CHARACTERS)
                pairs += [(c.features, "context meaning", context, _described(c), USUAL_CONTEXT_COSINE) for c in rivals]
                for outsider in set(candidates[group]).difference(rivals):
                    outsider.features["context meaning"] = -USUAL_CONTEXT_COSINE
    if pairs and (embedder := _embedder()):
        vectors = embedder.embed([text for pair in pairs for text in pair[2:4]])
        for (own, feature, _, _, usual), cosine in zip(
            pairs, np.sum(vectors[0::2] * vectors[1::2], axis=1), strict=True
        ):
            own[feature] = round(float(cosine), 4) - usual  # Rounded, since the last digits depend on the batch.


def _rivals(candidates: list[Candidate]) -> list[Candidate]:
    odds = {candidate: TEXT.log_odds(candidate.features) for candidate in candidates}
    best = max([0.0, *odds.values()])
    close = sorted((c for c in candidates if odds[c] > best - DOUBT), key=lambda c: (-odds[c], c.entity.iri))
    return close[:RIVALS] if len(close) > 1 or best < DOUBT / 2 else []


def _descriptions_differ(rivals: list[Candidate]) -> bool:
    """Descriptions that differ only in names ("town in Ohio", "town in Iowa") are the graph's and BM25's business."""
    words = {word for rival in rivals for word in _ordinary_words(rival.entity.description or "")}
    return len(words) >= TELLING_WORDS


@lru_cache(maxsize=50_000)
def _ordinary_words(description: str) -> frozenset[str]:
    return frozenset(_ORDINARY_WORD.findall(description[:DESCRIPTION_CHARACTERS])) - STOP_WORDS


def _described(candidate: Candidate) -> str:
    entity = candidate.entity
    return f"{entity.name}. {(entity.description or '')[:DESCRIPTION_CHARACTERS]}".strip()


@cache
def _embedder() -> Embedder | None:
    try:
        return load_embedder()
    except SameasError as error:
        warn(f"Linking without embeddings, which is less accurate. {error}")
        return None
