"""Choosing mentions among the candidate spans: the likeliest first, and none that overlap."""

import re

from sameas.papers.mentions import chunks, qualifiers
from sameas.papers.mentions.phrases import Found
from sameas.papers.mentions.spans import MENTIONS, Candidate, candidates
from sameas.papers.reading import Reading
from sameas.papers.vocabulary import GENERIC_NOUNS
from sameas.scoring import chances

MIN_CHANCE = 0.3
"""Under a half, since a span that is only a word too long or short is still of use."""
_LIKELY = 0.4
_GENOTYPE = re.compile(r"[−–-]?/[+−–-](?!\w)")  # Pax6+/- is not Pax6, and the tokens end before its signs do.


def find_mentions(reading: Reading) -> list[Found]:
    prose = chunks.prose_of(reading)
    rated = [(chances([MENTIONS.log_odds(found.values)])[0], found) for found in candidates(reading, prose)]
    # What is likely a term in one place is one wherever it stands as a noun phrase.
    terms = {found.words for chance, found in rated if chance >= _LIKELY} - {(noun,) for noun in GENERIC_NOUNS}
    rated = [(chance, found) for chance, found in rated if chance >= MIN_CHANCE or _is_kept(found, terms)]
    rated.sort(key=lambda pair: -pair[0])
    qualified = qualifiers.find(reading.text)
    mentions = []
    taken = {index for bracket in qualified.values() for index in reading.token_range(bracket.start, bracket.end)}
    pronouns = ((1.0, span) for span in chunks.pronouns(reading, prose))
    for chance, span in (*((chance, found.tokens) for chance, found in rated), *pronouns):
        if taken.isdisjoint(span):
            taken.update(span)
            start, end = reading.tokens[span[0]].start, reading.tokens[span[-1]].end
            end = signs.end() if (signs := _GENOTYPE.match(reading.text, end)) else end
            mentions.append(Found(start, qualified[end].end if end in qualified else end, chance=chance))
    return mentions


def _is_kept(candidate: Candidate, terms: set[tuple[str, ...]]) -> bool:
    """Names always are: the sets that the model learns from leave out people and places."""
    return "chunk" in candidate.values and ("all_capitalised" in candidate.values or candidate.words in terms)
