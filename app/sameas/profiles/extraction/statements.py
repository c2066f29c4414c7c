"""The attributes and relations that a sentence states, found by a few patterns over its items."""

from collections.abc import Sequence

from sameas.language.words import word_set
from sameas.profiles.extraction.filters import FEELINGS
from sameas.profiles.extraction.mentions import Item
from sameas.profiles.extraction.things import LOCATION, PERSON, Provenance, Thing
from sameas_loaders.profiles import Value

_HELPERS = word_set("is are was were be been has have had does did also then later now still once a an the")
_NEGATIONS = word_set("not never no nor neither 't ’t")
_PREPOSITIONS = word_set("at in for of to with by from on near as")
_CLAUSE_STARTS = word_set("and but while whereas ;")
_LIMITS = {"from": "from", "since": "from", "between": "from", "to": "to", "until": "to", "till": "to", "and": "to"}
# The period tells when, so the relation's name need not.
_PRESENT = {
    "lived": "lives", "living": "lives", "resides": "lives", "resided": "lives", "worked": "works", "working": "works",
    "live": "lives", "work": "works", "own": "owns",
    "owned": "owns", "studied": "studies", "ran": "runs", "managed": "manages",
}  # fmt: skip
_SYNONYMS = {"works_at": "works_for", "employed_by": "works_for", "employed_at": "works_for", "married_to": "married"}
_MAX_LINK = 10
_TRADES = ("er", "or", "ist", "ian", "ant", "ent", "yst", "nurse", "chef", "pilot", "architect", "judge")


def read_statements(items: Sequence[Item]) -> None:
    """Add what the items state to the things among them."""
    if len(items) > 3 and items[0].thing and items[1].word == "and" and items[2].thing:
        read_statements([items[0], *items[3:]])
        items = items[2:]
    subject: Thing | None = None
    previous: Thing | None = None
    link: list[Item] = []
    last_relation = None
    for place, item in enumerate(items):
        words = [each.word for each in link]
        if item.thing is None:
            if subject and not _is_withheld(words):
                _read_attribute(subject, link, item)
            link.append(item)
            continue
        if subject is None or previous is None or _starts_a_clause(words, items[place + 1 :]):
            subject = item.thing
        elif link and link[0].tag == "POS":
            # In `Ann's brother Bob lives in Leeds`, the rest is about Bob.
            _relate(previous, _name_of(link[1:]), item.thing, ())
            subject = item.thing if previous is subject and _verb_follows(items[place + 1 :]) else subject
        elif previous.type == LOCATION == item.thing.type and words in ([","], ["in"]):
            _relate(previous, "located_in", item.thing, ())
        else:
            owner = previous if {"who", "which"} & set(words[:2]) else subject
            listed = words[-1:] in (["and"], [","], ["at"], ["in"], ["for"]) and not any(map(_is_content, link))
            possessor = items[place + 1 : place + 2] and items[place + 1].tag == "POS"
            last_relation = last_relation if listed else None if possessor else _name_of(link)
            _relate(
                owner, last_relation, item.thing, _period(items[place + 1 :]) or _period_before(items[:place], link)
            )
        previous, link = item.thing, []


def _is_withheld(words: Sequence[str]) -> bool:
    return not _NEGATIONS.isdisjoint(words) or not FEELINGS.isdisjoint(words)


def _is_content(item: Item) -> bool:
    return item.tag.startswith(("VB", "NN", "JJ")) and item.word not in _HELPERS


def _verb_follows(items: Sequence[Item]) -> bool:
    following = next((item for item in items[:3] if item.tag not in ("RB", ",")), None)
    return following is not None and (following.tag.startswith("VB") or following.word in _PRESENT.values())


def _starts_a_clause(words: Sequence[str], rest: Sequence[Item]) -> bool:
    after_a_break = bool(words) and (words[-1] in _CLAUSE_STARTS or words[-1] == ",")
    return after_a_break and bool(rest) and rest[0].tag != "," and _verb_follows(rest)


def _name_of(link: Sequence[Item]) -> str | None:
    """`, who has lived at` gives `lives_at`, and `is the director of` gives `director_of`."""
    breaks = [place for place, item in enumerate(link[:-1]) if item.word in _CLAUSE_STARTS or item.word == ","]
    clause = link[breaks[-1] + 1 :] if breaks else link
    content = [item for item in clause if _is_content(item)]
    if not content or len(clause) > _MAX_LINK or _is_withheld([item.word for item in clause]):
        return None
    # In `works as a nurse at`, the verb names the relation.
    head = content[0] if any(item.word == "as" for item in clause) else content[-1]
    preposition = next((item.word for item in reversed(clause[-2:]) if item.word in _PREPOSITIONS), None)
    passive = preposition == "by"
    name = "_".join(filter(None, (head.word if passive else _PRESENT.get(head.word, head.word), preposition)))
    return _SYNONYMS.get(name, name)


def _relate(subject: Thing, relation: str | None, target: Thing, period: Provenance) -> None:
    if relation and subject is not target:
        subject.relations.append(Value(relation, target.id, () if relation.startswith("born") else period))


def _period(rest: Sequence[Item]) -> Provenance:
    """`from 1989 to 1995`, `since 2001`, `until 1991` or `in 1993`, right after the target or its town."""
    while len(rest) > 1 and rest[0].word in (",", "in") and rest[1].thing and rest[1].thing.type == LOCATION:
        rest = rest[2:]
    rest = rest[1:] if rest and rest[0].word == "," else rest
    limits: dict[str, str] = {}
    for word, date in zip(rest[0:4:2], rest[1:4:2], strict=False):
        if date.tag != "DATE":
            break
        if word.word in ("in", "on"):
            return (("date", date.text),)
        if word.word in _LIMITS:
            limits[_LIMITS[word.word]] = date.text
    return tuple(limits.items())


def _period_before(before: Sequence[Item], link: Sequence[Item]) -> Provenance:
    """`From 1989 to 1995, she lived at`, for the sentence's first relation."""
    return _period(before) if sum(item.thing is not None for item in before) == 1 and link else ()


def _read_attribute(subject: Thing, link: Sequence[Item], item: Item) -> None:
    words = [each.word for each in link]
    if item.tag in ("EMAIL", "PHONE"):
        subject.attributes.append(Value(item.tag.lower(), item.text))
    elif item.tag == "DATE" and subject.type == PERSON:
        just_after_birthplace = words in (["on"], [",", "on"], ["in"]) and any(
            value.attribute == "born_in" for value in subject.relations[-1:]
        )
        if "born" in words[-2:] or just_after_birthplace:
            subject.attributes.append(Value("birth date", item.text))
        elif "died" in words[-2:]:
            subject.attributes.append(Value("death date", item.text))
    elif item.tag == "DATE" and words[-2:-1] in (["founded"], ["established"]):
        subject.attributes.append(Value("founded", item.text))
    elif item.tag == "NN" and subject.type == PERSON and item.word.endswith(_TRADES) and _introduces_a_trade(link):
        subject.attributes.append(Value("occupation", item.word))


def _introduces_a_trade(link: Sequence[Item]) -> bool:
    words = [item.word for item in link if item.tag not in ("JJ", "NN", "VBN")]
    return words[-1:] in (["a"], ["an"]) and words[-2:-1] in (["is"], ["was"], ["as"], [","])
