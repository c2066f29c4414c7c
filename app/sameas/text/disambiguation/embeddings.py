"""Descriptions against the context by meaning, for the mentions that names, popularity and the graph leave in doubt."""

import re
from collections.abc import Sequence
from functools import lru_cache

from sameas.kb.model import Entity
from sameas.language.languages import Language
from sameas.scoring import Model
from sameas.text.candidates.meaning import embedder_for
from sameas.text.context import Context
from sameas.text.mentions.passages import Passage
from sameas.text.model import Candidate, Candidates
from sameas.text.store.vectors import entity_vectors

DOUBT = 3.5
"""A rival within these log-odds of the best is still in the running."""
RIVALS = 8
CONTEXT_CHARACTERS = 150
DESCRIPTION_CHARACTERS = 160
TELLING_WORDS = 7
USUAL_COSINE = 0.3
"""What a right and a wrong candidate have alike on average, so that the feature does not shift the odds against NIL."""
_ORDINARY_WORD = re.compile(r"\b[^\W\d_]{3,}\b")


def weigh_meaning(context: Context, passages: Sequence[Passage], candidates: Candidates) -> None:
    """Add the feature `context meaning` where it can tell."""
    doubts = []
    for passage in passages:
        for group in passage.groups:
            rivals = _rivals(context.model, candidates[group])
            # Near terms have been compared with the mention itself, which says more than the words around it.
            is_compared = any(rival.meaning is not None for rival in rivals)
            is_telling = not is_compared and _descriptions_differ(rivals, context.survey.language)
            if is_telling and (embedder := embedder_for(context, passage.language)):
                doubts.append((embedder, passage.around(group, CONTEXT_CHARACTERS), rivals, candidates[group]))
    if not doubts:
        return
    embedder = doubts[0][0]
    entities = [rival.entity for _, _, rivals, _ in doubts for rival in rivals]
    described = entity_vectors(context.graph, context.kb, embedder, entities, described_as)
    for (_, _, rivals, everyone), around in zip(doubts, embedder.embed([each[1] for each in doubts]), strict=True):
        for candidate in everyone:
            cosine = float(described[candidate.entity.node] @ around) if candidate in rivals else 0.0
            candidate.features["context meaning"] = round(cosine, 3) - USUAL_COSINE  # Its last digits vary by batch.


def _rivals(model: Model, candidates: list[Candidate]) -> list[Candidate]:
    odds = {candidate: model.log_odds(candidate.features) for candidate in candidates}
    best = max([0.0, *odds.values()])
    close = sorted((c for c in candidates if odds[c] > best - DOUBT), key=lambda c: (-odds[c], c.entity.iri))
    return close[:RIVALS] if len(close) > 1 or best < DOUBT / 2 else []


def _descriptions_differ(rivals: list[Candidate], language: Language) -> bool:
    """Descriptions that differ only in names ("town in Ohio", "town in Iowa") are the graph's and BM25's business."""
    words = {word for rival in rivals for word in _ordinary_words(rival.entity.description or "", language)}
    return len(words) >= TELLING_WORDS


@lru_cache(maxsize=50_000)
def _ordinary_words(description: str, language: Language) -> frozenset[str]:
    words = _ORDINARY_WORD.findall(description[:DESCRIPTION_CHARACTERS])
    return frozenset(word for word in words if not word[0].isupper()) - language.stop_words


def described_as(entity: Entity) -> str:
    return f"{entity.name}. {(entity.description or '')[:DESCRIPTION_CHARACTERS]}".strip()
