"""Relations between the mentions of one sentence, by patterns; those for "is a" follow Hearst (1992)."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from sameas.language.words import word_set
from sameas.papers.mentions.phrases import Phrase
from sameas.papers.reading import Reading
from sameas.papers.vocabulary import MEANS

Statement = tuple[int, str, int]  # Subject and object are positions among the phrases.

IS_A = "is a"
IS_ONE_OF = "is one of"

_MAX_GAP = 8
_EXAMPLES = re.compile(r"(?:[,(] )?(?:such as|including|e\.g\.(?: ,)?|for example(?: ,)?)")
_COPULA = re.compile(r"(?:,? ?which )?(?:is|was)")
_LIST = re.compile(r",|(?:, )?(?:and|or)")
_VERB_GROUP = re.compile(r"(?:, )?(?:WDT |THAT )?(?:(?:MD|RB|VB[DGNPZ]?) )*VB[DGNPZ]?(?: RB)?(?: (?:IN|TO|RP))?")
_BE = word_set("is are was were be been being")
_USING = word_set("use uses used using apply applied applying employ employed adopt adopted")
_CLAUSE_OPENERS = word_set("that while because since although if whereas whether")


def find_statements(reading: Reading, phrases: Sequence[Phrase]) -> list[Statement]:
    statements: list[Statement] = []
    for _, members in groupby(range(len(phrases)), key=lambda position: phrases[position].sentence):
        statements += _in_sentence(reading, phrases, _outermost(phrases, list(members)))
    return statements


def _outermost(phrases: Sequence[Phrase], positions: list[int]) -> list[int]:
    kept: list[int] = []
    for position in positions:
        if not kept or phrases[position].start >= phrases[kept[-1]].end:
            kept.append(position)
    return kept


def _in_sentence(reading: Reading, phrases: Sequence[Phrase], positions: list[int]) -> Iterator[Statement]:
    gaps = [_gap(reading, phrases[left], phrases[right]) for left, right in pairwise(positions)]
    wordings = [" ".join(map(reading.word, gap)) for gap in gaps]
    for index, (gap, words) in enumerate(zip(gaps, wordings, strict=True)):
        left, right = phrases[positions[index]], phrases[positions[index + 1]]
        if not 0 < len(gap) <= _MAX_GAP or right.is_pronoun:
            continue
        listed = [positions[index + 1]]
        while index + len(listed) < len(gaps) and _LIST.fullmatch(wordings[index + len(listed)]):
            listed.append(positions[index + 1 + len(listed)])
        # A list ends with "and" or "or"; without one, or before a verb, what follows is another clause.
        while len(listed) > 1 and (
            wordings[index + len(listed) - 1] == "," or _is_subject(reading, phrases[listed[-1]])
        ):
            listed.pop()
        if _EXAMPLES.fullmatch(words) and left.plural:
            # In "tasks on documents such as ..." there is no telling which are meant.
            if not (index and phrases[positions[index - 1]].plural and reading.tag(left.first - 1) == "IN"):
                yield from ((example, IS_ONE_OF, positions[index]) for example in listed)
        elif (
            right.determiner == "a" and left.kind == "named" and words in (",", ":") and not _is_subject(reading, right)
        ):
            yield positions[index], IS_A, positions[index + 1]
        elif words == "for" and _is_used(reading, left):
            yield from ((positions[index], "used for", purpose) for purpose in listed)
        elif predicate := _predicate(reading, gap, words, right):
            subject = index
            while subject and wordings[subject - 1] in ("of", "in", "for", "on", "from") and _is_finite(reading, gap):
                subject -= 1  # In "the size of the graph limits ...", it is the size that limits.
            if _can_be_subject(reading, phrases[positions[subject]], gap):
                yield from ((positions[subject], predicate, target) for target in listed)


def _gap(reading: Reading, left: Phrase, right: Phrase) -> list[int]:
    """The tokens between two phrases, without closed brackets such as citations, or the second one's adjectives."""
    tokens: list[int] = []
    for index in range(left.after, right.first):
        opened = [place for place, token in enumerate(tokens) if reading.word(token) in "(["]
        if reading.word(index) in ")]" and opened:
            del tokens[opened[-1] :]
        else:
            tokens.append(index)
        if len(tokens) > 10 * _MAX_GAP:
            break
    while tokens and reading.tag(tokens[-1]) in ("JJ", "DT", "CD"):
        tokens.pop()
    return tokens


def _predicate(reading: Reading, gap: list[int], words: str, right: Phrase) -> str | None:
    if _COPULA.fullmatch(words):
        return IS_A if right.determiner == "a" else None
    tags = " ".join("THAT" if reading.word(token) == "that" else reading.tag(token) for token in gap)
    if not _VERB_GROUP.fullmatch(tags):
        return None
    if reading.word(gap[-1]) in _CLAUSE_OPENERS or reading.word(right.after) in ("'s", "’s"):
        return None
    if reading.word(gap[0]) == "," and reading.tag(gap[1]) != "WDT":
        return None
    kept = [
        reading.word(token)
        for token in gap
        if reading.word(token) in ("not", "never")
        or (reading.tag(token) not in (",", "WDT", "RB") and reading.word(token) != "that")
    ]
    return None if _BE.issuperset(set(kept) - {"not"}) else " ".join(kept)


def _is_finite(reading: Reading, gap: list[int]) -> bool:
    return reading.tag(gap[0]) in ("VBZ", "VBP", "VB", "MD", "RB")


def _is_subject(reading: Reading, phrase: Phrase) -> bool:
    return reading.tag(phrase.after) in ("VBZ", "VBP", "VBD", "MD")


def _can_be_subject(reading: Reading, phrase: Phrase, gap: list[int]) -> bool:
    if reading.tag(gap[0]) == "VBG":  # In "we train X using Y" it is not X that uses Y.
        return False
    before = phrase.first - 1
    if reading.tag(before).startswith("VB") and _is_finite(reading, gap):
        return False  # It is the object of the verb before it.
    after_preposition = (
        reading.tag(before) in ("IN", "TO", "VBG", "POS") and reading.word(before) not in _CLAUSE_OPENERS
    )
    return not (after_preposition and _is_finite(reading, gap))


def _is_used(reading: Reading, phrase: Phrase) -> bool:
    return phrase.head in MEANS or reading.word(phrase.first - 1) in _USING
