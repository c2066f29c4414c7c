"""A concept's names as other papers may have them. Concepts with a name in common meet at one term."""

import re
from dataclasses import dataclass

from sameas.language.tagging import is_common_word
from sameas.language.words import singular
from sameas.papers.coreference.merging import label_of, naming_mention
from sameas.papers.mentions.names import without_asides
from sameas.papers.results import Concept, Paper, PaperMention

_MAX_KEY = 500  # An index takes no long keys.
_ACRONYM = re.compile(r"[A-Z][A-Za-z\d]{0,7}[A-Z\d]s?")


@dataclass(frozen=True)
class Term:
    key: str
    name: str
    """Its longest spelling."""
    acronym: str | None
    """The key that its acronym has in a paper that does not spell it out."""


def terms_of(paper: Paper, concept: Concept) -> list[Term]:
    """That of its label, and those of its proper names. "The parser" says nothing outside its paper."""
    own = [paper.mentions[position] for position in concept.mentions]
    keys = {mention.key for mention in own if mention.kind == "named"}
    keys |= {naming_mention(paper.mentions, concept.mentions).key} if concept.kind != "other" else set()
    return [_term(key, [mention for mention in own if mention.key == key]) for key in sorted(keys)]


def key_of(key: str, spellings: list[str]) -> str:
    """MAP is no map, and GloVe no glove."""
    is_coined = all(spelling[1:] != spelling[1:].lower() for spelling in spellings)
    return (key.upper() if is_coined and is_common_word(key) else key)[:_MAX_KEY]


def _term(key: str, mentions: list[PaperMention]) -> Term:
    spellings = [label_of(without_asides(mention.text)) for mention in mentions]
    name = max(spellings, key=len)
    short = [*spellings, *(found for mention in mentions for found in re.findall(r"\((\w+)\)$", mention.text))]
    acronym = next((singular(one) for one in short if _ACRONYM.fullmatch(one) and 2 * len(one) < len(key)), None)
    return Term(key_of(key, spellings), name, key_of(acronym.lower(), [acronym]) if acronym else None)
