"""Search by meaning, for the terms that no name spells: heart for cardiac."""

from collections.abc import Sequence
from functools import cache

from sameas.errors import SameasError
from sameas.kb.lookup import Hit
from sameas.language.languages import Language
from sameas.models.embeddings import DEFAULT_MODEL, Embedder, load_embedder
from sameas.names.normalise import name_key
from sameas.text.candidates.forms import NEAR_ROUTES, Form, Route
from sameas.text.context import NO_EMBEDDER, Context
from sameas.text.mentions.passages import MentionGroup, Passage
from sameas.text.model import Candidate, Candidates
from sameas.text.store import vectors
from sameas.util.progress import warn

NEAREST_NAMES = 15
KEPT = 15
"""Of the near candidates, however they were found. The others are not worth comparing word by word."""
MOST_NAMES = 300_000
"""More would take the default model over ten minutes, so it does that only if it is asked for by name."""


def embedder_for(context: Context, language: Language) -> Embedder | None:
    """The default model knows only English."""
    if context.embedder == NO_EMBEDDER:
        return None
    if context.embedder:
        return load_embedder(context.embedder)
    return _default_embedder() if language.is_english and context.survey.language.is_english else None


@cache
def _default_embedder() -> Embedder | None:
    try:
        return load_embedder()
    except SameasError as error:
        warn(f"Linking without embeddings, which is less accurate. {error}")
        return None


def add_by_meaning(context: Context, unknown: Sequence[tuple[Passage, MentionGroup]], found: Candidates) -> None:
    """Add the entities of the nearest names, and give every candidate of these groups its `meaning`.

    Proper names have no meaning to go by, so those of a gazetteer are never embedded.
    """
    if not (unknown and context.survey.is_of_terms and _is_worth_it(context)):
        return
    asked = [(embedder, group) for passage, group in unknown if (embedder := embedder_for(context, passage.language))]
    if not asked:
        return
    embedder, searches = asked[0][0], dict[str, set[int]]()
    for _, group in asked:
        searches.setdefault(name_key(group.forms[0].text), set()).update(c.entity.node for c in found[group])
    vectors.ensure_name_vectors(context.graph, context.kb, embedder)
    listed = {key: sorted(nodes) for key, nodes in searches.items()}
    nearest = vectors.nearest_names(context.graph, context.kb, embedder, listed, NEAREST_NAMES)
    for _, group in asked:
        _take(group, *nearest[name_key(group.forms[0].text)], found[group])


def _take(group: MentionGroup, hits: Sequence[Hit], cosines: dict[int, float], listed: list[Candidate]) -> None:
    for candidate in listed:
        candidate.meaning = cosines.get(candidate.entity.node, 0.0)
    known, form = {candidate.entity.node for candidate in listed}, Form(group.forms[0].text, Route.MEANING)
    for hit in hits:
        if hit.entity.node not in known:
            known.add(hit.entity.node)
            listed.append(Candidate(hit.entity, hit.text, hit.naming, form, meaning=hit.score))
    near = sorted((c for c in listed if c.form.route in NEAR_ROUTES), key=lambda c: (-(c.meaning or 0), c.entity.iri))
    far = {candidate for candidate in near[KEPT:] if candidate.form.route is not Route.HEAD}
    listed[:] = [candidate for candidate in listed if candidate not in far]


def _is_worth_it(context: Context) -> bool:
    if context.embedder or context.survey.names <= MOST_NAMES:
        return True
    _say_once(context.kb.name)
    return False


@cache
def _say_once(kb: str) -> None:
    warn(f"{kb} has over {MOST_NAMES:,} names, and is not searched by meaning. --embedder {DEFAULT_MODEL} does that.")
