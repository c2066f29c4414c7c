"""The features of the candidates that do not have the mention's name, but one like it."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from statistics import median

from rapidfuzz import fuzz, process

from sameas.language.languages import Language
from sameas.names.compare import other_numbers
from sameas.names.normalise import name_key
from sameas.scoring import Values
from sameas.text.candidates.forms import NEAR_ROUTES, Route
from sameas.text.context import Context
from sameas.text.disambiguation.similarity import comparer, is_slip
from sameas.text.mentions.coreference import is_person_name
from sameas.text.mentions.passages import MentionGroup
from sameas.text.model import Candidate
from sameas.text.survey.letters import grams_of
from sameas.text.survey.model import Survey, share_below

NAMES_COMPARED = 3
USUAL_MEANING = 0.75
"""What a right and a wrong candidate have alike on average, so that doing without embeddings shifts no odds."""


def add_near_features(context: Context, group: MentionGroup, language: Language, listed: Sequence[Candidate]) -> None:
    near = [candidate for candidate in listed if candidate.form.route in NEAR_ROUTES]
    if not near:
        return
    survey, words = context.survey, comparer(context.statistics, context.survey.vocabulary, language)
    key = name_key(group.searched)
    # Namesakes differ in nothing that is weighed here, so one stands for them all.
    firsts: dict[object, Candidate] = {}
    first_of = {c: firsts.setdefault(c if survey.is_of_terms else (c.matched, c.form.route), c) for c in near}
    nearest = {candidate: _nearest_name(key, candidate, survey) for candidate in firsts.values()}
    found: dict[Candidate, Values] = {candidate: {} for candidate in nearest}
    for candidate, (_, name) in nearest.items():
        mention, own = words.covered(key, name), words.covered(name, key)
        values = found[candidate]
        values["other number"] = other_numbers(name, key)
        values["initials"] = candidate.form.route is Route.INITIALS
        values["term is known" if survey.is_of_terms else "name is known"] = len(near) < len(listed)
        if survey.is_of_terms:
            values |= {"term covered": own, "same words": (mention * own) ** 2}
        else:
            values |= {"mention covered": mention, "all covered": (mention * own) ** 2, "slip": is_slip(key, name)}
    letters = {candidate: likeness for candidate, (likeness, _) in nearest.items()}
    if survey.is_of_terms:
        _add_for_terms(found, key, letters, listed, survey)
    else:
        _add_for_names(
            found, group, letters, sum(candidate.form.route is Route.PARTIAL for candidate in near), language
        )
    for candidate, first in first_of.items():
        candidate.features |= found[first]


def _add_for_terms(
    found: Mapping[Candidate, Values],
    key: str,
    letters: Mapping[Candidate, float],
    listed: Sequence[Candidate],
    survey: Survey,
) -> None:
    best_letters, best_meaning = max(letters.values()), max(candidate.meaning or 0.0 for candidate in listed)
    usual = median(candidate.meaning or 0.0 for candidate in listed)
    below = Counter(parent for candidate in letters for parent in set(candidate.parents))
    for candidate, own in letters.items():
        values = found[candidate]
        values["near term"] = 1
        values["unusually alike"] = share_below(own, survey.neighbours)
        values["in its names"] = _share_in(key, tuple(candidate.names), survey) - own
        values["like its label"] = survey.letters.likeness(key, name_key(candidate.entity.name)) - own
        values["broader"] = math.log1p(below[candidate.entity.node])
        if candidate.meaning is None:  # With no embedding, letters are all that tells of meaning.
            values["meaning behind"] = best_letters - own
        else:
            values["name meaning"] = candidate.meaning - USUAL_MEANING
            values["meaning stands out"] = best_meaning - usual
            values["meaning behind"] = best_meaning - candidate.meaning


def _add_for_names(
    found: Mapping[Candidate, Values],
    group: MentionGroup,
    letters: Mapping[Candidate, float],
    holders: int,
    language: Language,
) -> None:
    words, best = name_key(group.searched).split(), max(letters.values())
    for candidate, own in letters.items():
        values, name = found[candidate], name_key(candidate.matched.partition(" (")[0]).split()
        values["near proper name" if group.is_proper else "near words"] = 1
        values |= {"letters": own, "letters behind": best - own, "head": candidate.form.route is Route.HEAD}
        values["several words"] = candidate.form.route is Route.HEAD and len(name) > 1
        if candidate.form.route is Route.PARTIAL:
            is_surname = name[-len(words) :] == words and is_person_name(candidate.matched.partition(" (")[0], language)
            values |= {"partial": 1, "many holders": math.log(holders)}
            values["short for it"] = is_surname or name[: len(words)] == words
        else:
            values["same ends"] = min(len(words), len(name)) > 1 and (words[0], words[-1]) == (name[0], name[-1])


def _nearest_name(key: str, candidate: Candidate, survey: Survey) -> tuple[float, str]:
    names = {name_key(candidate.matched.partition(" (")[0])}
    if len(candidate.names) > NAMES_COMPARED:
        found = process.extract(key, candidate.names, scorer=fuzz.token_sort_ratio, limit=NAMES_COMPARED)
        names.update(name for name, _, _ in found)
    else:
        names.update(candidate.names)
    return max((survey.letters.likeness(key, name), name) for name in names)


def _share_in(key: str, names: tuple[str, ...], survey: Survey) -> float:
    own = grams_of(key)
    return survey.letters.weight(own & _all_grams(names)) / (survey.letters.weight(own) or 1.0)


@lru_cache(maxsize=2_000)
def _all_grams(names: tuple[str, ...]) -> frozenset[str]:
    return grams_of(" ".join({word for name in names for word in name.split()}))
