"""What a cell's text and a candidate's name say for it. Tables and reconciliation share these features."""

import math
from collections.abc import Callable, Sequence, Set
from functools import lru_cache

from sameas.kb.model import Kb, Naming
from sameas.names.alignment import read
from sameas.names.codes import is_code
from sameas.names.compare import likeness, other_case, other_signs
from sameas.names.normalise import name_key
from sameas.names.overlap import Overlap, Rarity, Weighed, covered, overlap
from sameas.scoring import AGAINST, FOR, Feature, Values
from sameas.tables.cea.spelling import VARIANT, cell_names
from sameas.tables.columns import without_footnotes
from sameas.tables.model import Candidate

NAME_FEATURES = (
    Feature("base", "name", "a name may be of something that the knowledge base lacks"),
    Feature("same words", "name", "it has this name", FOR),
    Feature("exact", "name", "the name is written in the same way", FOR),
    Feature("short", "name", "the spelling differs, which counts more in a short name", AGAINST),
    Feature("cell covered", "name", "its name has the cell's rare words", FOR),
    Feature("name covered", "name", "the cell has the rare words of its name", FOR),
    Feature("all covered", "name", "neither has a telling word that the other lacks", FOR),
    Feature("other word", "name", "the cell has a rare word in place of one of its name", AGAINST),
    Feature("known word", "name", "what looks like a slip is a word of other names", AGAINST),
    Feature("rarest shared", "name", "they share a rare word, or the whole name", FOR),
    Feature("much shared", "name", "they share telling words", FOR),
    Feature("shared code", "name", "they share a rare code", FOR),
    Feature("same start", "name", "they begin with the same word", FOR),
    Feature("other number", "name", "the numbers in the names differ", AGAINST),
    Feature("only the number", "name", "the names differ in a number and nothing else", AGAINST),
    Feature("crowd", "name", "other names of the list are as near to its name as the cell is", AGAINST),
    Feature("lead", "name", "no other name is nearly as near", FOR),
    Feature("other legal form", "name", "the legal forms differ", held=True),
    Feature("other case", "name", "one is in capitals and the other is not", AGAINST),
    Feature("other signs", "name", "a rival has the very signs of the cell, like A* for A*", held=True),
    Feature("alias", "name", "the name is only an alias", AGAINST),
    Feature("acronym", "name", "only a few capitals are the same", AGAINST),
    Feature("qualifier agrees", "name", "the cell or its row has the qualifier of its name", FOR),
    Feature("qualifier lacking", "name", "its name has a qualifier that the cell lacks", AGAINST),
    Feature("outranked", "name", "it has the name only with a qualifier, and a rival has it plain", AGAINST),
    Feature("other qualifier", "name", "the two have different qualifiers", AGAINST),
    Feature("remark", "name", "the cell has more in brackets", AGAINST),
    Feature("inside", "name", "its name is only a part of the cell", AGAINST),
    Feature("common words", "name", "they share only words that many names have, and one has more", AGAINST),
    Feature("address of a rival", "name", "it is where a rival in the same cell lies", AGAINST),
    Feature("at the end", "name", "its name stands late in the cell, where an address does", AGAINST),
    Feature("rest agrees", "name", "the rest of the cell agrees with its facts", FOR),
    Feature("popularity", "popularity", "it is well known", FOR),
    Feature("less popular", "popularity", "a namesake is better known", AGAINST),
)
NEAR_TIE, MOST_LEAD = 0.05, 0.3
SLIP = 0.7
CONTENDERS, NEIGHBOURS = 2, 6
LONGEST_ACRONYM = 6
_FULL = ("cell covered", "name covered", "all covered", "rarest shared", "same start")


def add_name_features(
    text: str,
    candidates: Sequence[Candidate],
    beside: Set[str],
    stated: Callable[[int], Set[str]],
    rarity: Rarity,
    kb: Kb,
) -> None:
    """`beside` has the words of the rest of the row, and `stated` gives those of a node's facts."""
    written, text = text, without_footnotes(text)
    nearest = sorted(candidates, key=lambda candidate: -candidate.lexical)
    closest = nearest[0].lexical
    has_same_signs = not all(other_signs(written, c.matched) for c in candidates if c.lexical == closest)
    has_plain_name = any(c.naming == Naming.LABEL and name_key(c.matched) == name_key(text) for c in candidates)
    for rank, candidate in enumerate(nearest):
        found = overlap(text, _name_of(candidate), rarity)
        facts = stated(candidate.entity.node) if found.rest or covered(found.text) < 1 else frozenset()
        fame = kb.fame(candidate.entity.popularity)
        best_known = max(c.entity.popularity for c in nearest if c.lexical >= candidate.lexical - NEAR_TIE)
        values = _of_spelling(text, candidate.matched, found) | _of_the_rest(found, beside, facts)
        if "same words" in values:  # It gets all that a near name can, so that none ever scores more.
            information = math.log1p(sum(each.weight for each in found.name))
            values |= dict.fromkeys(_FULL, 1.0) | {"much shared": information}
        else:
            values |= _of_words(found, facts, rarity)
            values["crowd"] = _crowd(candidate, found, nearest, rarity) if rank < CONTENDERS else math.log1p(rank)
        values |= {
            "base": 1.0,
            "address of a rival": bool(found.rest) and _is_address(candidate, found, nearest, text, stated, rarity),
            "alias": candidate.naming not in (Naming.LABEL, Naming.BARE),
            "other signs": has_same_signs and other_signs(written, candidate.matched),
            "outranked": has_plain_name * values["qualifier lacking"],
            "lead": 0 if rank else min(MOST_LEAD, closest - (nearest[1].lexical if nearest[1:] else 0)),
            # Fame makes a slip likelier, but is no reason to take a different name for this one.
            "popularity": fame * found.share**4,
            "less popular": kb.fame(best_known) - fame,
        }
        candidate.features = {feature: float(value) for feature, value in values.items() if value}


def _name_of(candidate: Candidate) -> str:
    """A bare name is only the way to its label, whose qualifier must not be lost."""
    return candidate.entity.name if candidate.naming == Naming.BARE else candidate.matched


@lru_cache(maxsize=30_000)
def _whole_likeness(text: str, name: str) -> float:
    return max(likeness(form, name) for form, weight in cell_names(text).items() if weight >= VARIANT)


def _of_spelling(text: str, name: str, found: Overlap) -> Values:
    own, other = (" ".join([each.word.text for each in side]) for side in (found.text, found.name))
    alike = likeness(own, other) if found.rest or found.qualifier else _whole_likeness(text, name)
    own_forms, other_forms = read(text).legal_forms, read(name).legal_forms
    is_acronym = any(len(side) == 1 and side[0].word.in_capitals for side in (found.text, found.name))
    values: Values = {
        "other legal form": bool(own_forms and other_forms) and own_forms.isdisjoint(other_forms),
        "other case": other_case(name, text) and not found.rest,
        "acronym": is_acronym and min(len(own), len(other)) <= LONGEST_ACRONYM,
    }
    if found.share == 1 or own == other or name_key(text) == name_key(name):
        return values | {"same words": 1.0, "exact": name_key(text) == name_key(name)}
    return values | {"short": (1 - alike) * 8 / max(8, len(other))}


def _of_words(found: Overlap, facts: Set[str], rarity: Rarity) -> Values:
    # "Nnamdi Azikiwe University Awka" has no word too many if that is where it lies.
    own = [each for each in found.text if each.matched or each.word.meanings.isdisjoint(facts)]
    cell, name = covered(own), covered(found.name)
    extra, lacking = ([each for each in side if not each.matched] for side in (own, found.name))
    own_word = max((each.weight for each in extra), default=0.0)
    is_inside = any(not each.matched and not each.word.in_brackets for each in found.rest)
    # In an address, the town of "Wakefield College" is no sign of the college.
    shared = [each for each in found.name if each.matched and not (is_inside and each.word.text in facts)]
    slips = [rarity(each.word.text) < 1 for each in own if SLIP < each.matched < 1 and len(each.word.text) > 3]
    own_numbers, other_numbers = (any(map(_is_number, side)) for side in (extra, lacking))
    return {
        "cell covered": cell,
        "name covered": name,
        "all covered": (cell * name) ** 2,
        "other word": own_word * bool(lacking),
        "known word": any(slips),
        "rarest shared": max((each.weight * each.matched**2 for each in shared), default=0.0),
        "much shared": math.log1p(sum(each.weight * each.matched**2 for each in shared)),
        "shared code": max((each.weight for each in shared if is_code(each.word.text)), default=0.0),
        "same start": bool(own and found.name and own[0].matched and found.name[0].matched),
        "other number": own_numbers and other_numbers,
        "only the number": bool(extra and lacking) and all(map(_is_number, extra + lacking)),
    }


def _is_number(each: Weighed) -> bool:
    return any(character.isdigit() for meaning in each.word.meanings for character in meaning)


def _of_the_rest(found: Overlap, beside: Set[str], facts: Set[str]) -> Values:
    if not (found.rest or found.qualifier):
        return {"qualifier lacking": 0.0}
    qualifier = covered(
        each if each.word.meanings.isdisjoint(beside) else each._replace(matched=1.0) for each in found.qualifier
    )
    agreeing = [each.weight for each in found.rest if not (each.matched or each.word.meanings.isdisjoint(facts))]
    information = sum(each.weight for each in found.name)
    strange = [each for each in found.rest if not each.matched and each.word.meanings.isdisjoint(facts)]
    is_inside = any(not each.word.in_brackets for each in strange)
    lacking = 1 - qualifier if found.qualifier else 0.0
    is_last = bool(found.text and found.rest) and found.rest[-1].word.part < found.text[0].word.part
    return {
        "qualifier agrees": qualifier,
        "qualifier lacking": lacking,
        "other qualifier": lacking**2 * bool(strange),
        "remark": bool(strange) and not is_inside,
        "inside": is_inside,
        "common words": max(0.0, 1 - information) * max(lacking, bool(strange)),
        "at the end": is_last and information < 1,
        "rest agrees": max(agreeing, default=0.0),
    }


def _is_address(
    candidate: Candidate,
    found: Overlap,
    rivals: Sequence[Candidate],
    text: str,
    stated: Callable[[int], Set[str]],
    rarity: Rarity,
) -> bool:
    """In `Paris, Texas`, Texas is a fact of what the other part names."""
    words, parts = {each.word.text for each in found.name if each.matched}, {each.word.part for each in found.text}
    for rival in (rival for rival in rivals if rival is not candidate and words <= stated(rival.entity.node)):
        other = overlap(text, _name_of(rival), rarity)
        if other.share >= found.share - NEAR_TIE and parts.isdisjoint(each.word.part for each in other.text):
            return True
    return False


def _crowd(candidate: Candidate, found: Overlap, rivals: Sequence[Candidate], rarity: Rarity) -> float:
    """After Auto-FuzzyJoin (Li and others, 2021): a list has no duplicates, so its own near names show how near two
    different things can be. A name near the cell is near the candidate's, so its rivals are its neighbours."""
    neighbours = {_name_of(other) for other in rivals[:NEIGHBOURS] if other is not candidate}
    shares = (overlap(other, _name_of(candidate), rarity).share for other in neighbours)
    return math.log1p(sum(share >= found.share - NEAR_TIE for share in shares))
