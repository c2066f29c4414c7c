"""The names, addresses, dates and contact details in a sentence, with its pronouns replaced by what they stand for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sameas.language.tagging import Token, is_common_word, tag
from sameas.language.words import STOP_WORDS, word_set
from sameas.names.people import given_names
from sameas.names.word_lists import TITLES
from sameas.profiles.columns.kinds import EMAIL
from sameas.profiles.extraction.things import LOCATION, ORGANISATION, PERSON, Thing, Things
from sameas.profiles.values.words import LEGAL_FORMS, plain
from sameas_loaders.tables.values import parse_date

_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.?"
_STREET = "Street|St|Avenue|Ave|Boulevard|Blvd|Road|Rd|Drive|Lane|Ln|Place|Court|Square|Terrace|Way|Close|Crescent"
_PATTERNS = re.compile(
    rf"(?P<email>\b{EMAIL.pattern})"
    rf"|(?P<address>\b\d{{1,5}}[A-Za-z]?(?: [A-Z0-9][\w'’-]{{0,30}}){{1,3}} (?:{_STREET})\b(?:\.(?= [a-z]|,))?)"
    rf"|(?P<date>\b(?:\d{{4}}-\d\d-\d\d|(?:\d\d?(?:st|nd|rd|th)? )?{_MONTH} (?:\d\d?(?:st|nd|rd|th)?,? )?\d{{4}})\b)"
    r"|(?P<phone>(?<![\w-])(?!\d{4}-\d{4}\b(?!-))\+?\(?\d[\d ()-]{6,16}\d\b)"
    r"|(?P<year>\b(?:1[5-9]|20)\d\d\b)"
)
_ORGANISATION_WORDS = LEGAL_FORMS | word_set(
    """agency airlines airways association authority bank board club college commission committee company corporation
    council department foundation group holdings hospital incorporated industries institute laboratories labs limited
    ministry museum partners party police press school services society solutions systems technologies trust union
    university"""
)
_PLACE_WORDS = word_set(
    "avenue bay beach boulevard city county island islands kingdom lake lane mount north park republic river road "
    "san south square states street valley"
)
_CALENDAR = word_set(
    "monday tuesday wednesday thursday friday saturday sunday january february march july september october "
    "november december"
)
_BEFORE_OF = _ORGANISATION_WORDS | _PLACE_WORDS
_EMPLOYING = re.compile(
    r"\b(?:work\w* (?:at|for)|employed (?:at|by)|studie[sd] at|joined|founded|acquired|runs|ran|owns|owned"
    r"|(?:director|president|head|ceo|chair\w*|manager|founder|member|employee|subsidiary|engineer|partner) (?:of|at))"
    r"(?: the)? $",
    re.IGNORECASE,
)
_LOCATING = re.compile(
    r"\b(?:in|near|(?:moved?|moves|went|travell?ed|flew) to|comes? from|lives? at|visited)(?: the)? $"
    rf"|\b(?:{_STREET})\.?, $"
)
_ROLES = word_set("ceo cfo cto coo chairman chairwoman director president manager minister senator governor mayor")
_NO_NAMES = STOP_WORDS | _CALENDAR | _ROLES
_LIST_SO_FAR = re.compile(r"(?:[A-Z][\w-]*(?:,? and|,)? )+$")
_PRONOUNS = {"he": "m", "him": "m", "his": "m", "she": "f", "her": "f", "it": None, "its": None}
_GENDER_OF_TITLE = {"mr": "m", "sir": "m", "lord": "m", "mrs": "f", "ms": "f", "miss": "f", "dame": "f", "lady": "f"}
_JOINING = word_set("of & van von de der den da di la bin")
_RECENT = 20


@dataclass(frozen=True)
class Item:
    """A word, or a run of words that is one thing or one value."""

    text: str
    tag: str
    thing: Thing | None = None

    @property
    def word(self) -> str:
        return self.text.lower()


class Reader:
    """Reads a document's sentences in order, and remembers whom they were about."""

    def __init__(self) -> None:
        self.things = Things()
        self._recent: list[Thing] = []

    def items(self, sentence: str) -> list[tuple[int, Item]]:
        """Each item with its offset in the sentence."""
        found: list[tuple[int, Item]] = []
        mentioned: list[Thing] = []
        for start, item in self._chunks(sentence):
            if item.word in _PRONOUNS and not item.text.isupper() and (thing := self._antecedent(item.word, mentioned)):
                possessive = item.word in ("his", "its") or (item.word == "her" and _noun_follows(sentence[start:]))
                found += [(start, Item(item.text, "THING", thing)), *[(start, Item("'s", "POS"))] * possessive]
                mentioned.append(thing)
            else:
                found.append((start, item))
                mentioned += [item.thing] if item.thing else []
        # The subject comes first, and is the likeliest meaning of the next pronoun.
        self._recent = list(dict.fromkeys(mentioned + self._recent))[:_RECENT]
        return found

    def _antecedent(self, pronoun: str, in_this_sentence: list[Thing]) -> Thing | None:
        gender = _PRONOUNS[pronoun]
        candidates = [*in_this_sentence, *self._recent]
        if pronoun == "him":
            candidates = [thing for thing in candidates if thing not in in_this_sentence[:1]]
        if gender is None:
            return next((thing for thing in candidates[:3] if thing.type == ORGANISATION), None)
        thing = next((thing for thing in candidates if thing.type == PERSON and thing.gender in (None, gender)), None)
        if thing:
            thing.gender = gender
        return thing

    def _chunks(self, sentence: str) -> Iterator[tuple[int, Item]]:
        values = {match.start(): match for match in _PATTERNS.finditer(sentence)}
        tokens = tag(sentence)
        index = 0
        while index < len(tokens):
            token = tokens[index]
            if match := values.get(token.start):
                yield token.start, self._value(match)
                while index < len(tokens) and tokens[index].start < match.end():
                    index += 1
            elif (end := self._end_of_name(tokens, index)) > index:
                yield token.start, self._name(sentence, tokens[index:end])
                index = end
            else:
                yield token.start, Item(token.text, token.tag)
                index += 1

    def _value(self, match: re.Match[str]) -> Item:
        if match["address"]:
            return Item(match[0], "THING", self.things.named(match[0], LOCATION))
        if match["date"] or match["year"]:
            date = parse_date(match[0])
            return Item(date.isoformat(), "DATE") if date else Item(match[0], "CD")
        return Item(match[0], "EMAIL" if match["email"] else "PHONE")

    def _end_of_name(self, tokens: list[Token], start: int) -> int:
        first = tokens[start].text
        if first.lower() in _NO_NAMES or not first[0].isupper():
            return start
        if start == 0 and is_common_word(first) and not self._opens_a_name(tokens):
            return start
        end = start + 1
        while end < len(tokens):
            word, previous = tokens[end].text, tokens[end - 1].text.lower()
            capital_follows = end + 1 < len(tokens) and tokens[end + 1].text[0].isupper()
            joins = word in _JOINING and (word != "of" or previous in _BEFORE_OF)
            abbreviates = word == "." and (previous in TITLES or len(previous) == 1)
            if not (word[0].isupper() or (capital_follows and (joins or abbreviates))):
                break
            end += 1
        return end

    def _opens_a_name(self, tokens: list[Token]) -> bool:
        """Whether an ordinary word at the start of a sentence is a name, as `Mark` or `Apple` may be."""
        first = tokens[0].text
        if first.lower() in TITLES or first.lower() in given_names() or self.things.known(first):
            return True
        return len(tokens) > 1 and tokens[1].text[0].isupper() and tokens[1].text.lower() not in given_names()

    def _name(self, sentence: str, tokens: list[Token]) -> Item:
        titles = []
        while len(tokens) > 1 and (tokens[0].text.lower() in TITLES or tokens[0].text == "."):
            titles.append(tokens[0].text.lower())
            tokens = tokens[1:]
        name = " ".join(sentence[tokens[0].start : tokens[-1].end].split())
        gender = next((_GENDER_OF_TITLE[title] for title in titles if title in _GENDER_OF_TITLE), None)
        thing = self.things.known(name, self._recent)
        if thing and gender and thing.gender not in (None, gender):
            return Item(name, "NNP")  # Mrs Smith is not the John Smith of the last sentence.
        before = sentence[max(tokens[0].start - 60, 0) : tokens[0].start]
        # In a list, a name with no sign of its own takes that of the first.
        type = PERSON if titles else _type_of(name, before) or _type_of(name, _LIST_SO_FAR.sub("", before))
        thing = thing or (self.things.named(name, type) if type else None)
        if thing:
            thing.gender = thing.gender or gender
        return Item(name, "THING" if thing else "NNP", thing)


def _noun_follows(text: str) -> bool:
    tokens = tag(text[:80])
    return len(tokens) > 1 and tokens[1].tag.startswith(("NN", "JJ"))


def _is_ordinary(word: str) -> bool:
    return len(word) > 3 and is_common_word(word)


def _type_of(name: str, before: str) -> str | None:
    words = plain(name).split()
    if not words:
        return None
    if len(words) > 1 and not _ORGANISATION_WORDS.isdisjoint(words):
        return ORGANISATION
    personal = words[0] in given_names()
    if _LOCATING.search(before) and not (personal and len(words) > 1):
        return LOCATION
    if _EMPLOYING.search(before) and not (personal and len(words) > 1):
        return ORGANISATION
    if personal:
        return PERSON
    if not _PLACE_WORDS.isdisjoint(words):
        return LOCATION
    if name.isupper() and len(name) > 2:
        return ORGANISATION
    return PERSON if 2 <= len(words) <= 4 and not any(map(_is_ordinary, words)) else None
