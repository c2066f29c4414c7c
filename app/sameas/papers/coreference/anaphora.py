"""What "it", "this method" and "our system" point back to.

Sieves are tried from the surest to the boldest, after Lee et al. (2013), and pronouns go to the most salient
mention, after Lappin and Leass (1994). A mention points to one earlier mention, so no two names are joined by it.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sameas.papers.mentions.phrases import Phrase
from sameas.papers.reading import Reading
from sameas.papers.results import Judgement
from sameas.papers.vocabulary import (
    ADDRESSING_STEMS,
    AUTHORS,
    CONTRASTS,
    DEMONSTRATIVES,
    ENDS,
    MEANS,
    NAMING_WORDS,
    PLURAL_PRONOUNS,
    PRESENTING_STEMS,
    RELATIVE_PRONOUNS,
    SINGULAR_PRONOUNS,
)

Antecedent = tuple[int, str] | None  # A position among the phrases, and the reason.

_MAX_LOOK_BACK = 150  # Mentions.
_NEAR, _FAR = 2, 8  # Sentences.
_FEW = 2
_DEFINITE = DEMONSTRATIVES | {"the", "our"}


@dataclass
class _Discourse:
    """What is known at a point of the paper."""

    reading: Reading
    phrases: Sequence[Phrase]
    terms: set[str]
    uses: Counter[str]  # Of each name.
    referent: list[int] = field(default_factory=list)  # For each phrase so far, the first phrase of its chain.
    first_of_name: dict[str, int] = field(default_factory=dict)
    contributions: list[int] = field(default_factory=list)  # What the authors say they present.
    own_nouns: set[str] = field(default_factory=set)  # What they call it, after "our".
    authors: int | None = None

    def before(self, index: int, sentences: int) -> Iterator[tuple[int, Phrase]]:
        """The phrases that end before this one and within so many sentences of its section, nearest first."""
        phrase = self.phrases[index]
        section = self.reading.section_at(phrase.start)
        for position in range(index - 1, max(-1, index - _MAX_LOOK_BACK), -1):
            other = self.phrases[position]
            if phrase.sentence - other.sentence > sentences or other.start < section.start <= phrase.start:
                return
            if other.end <= phrase.start and other.text.lower() not in AUTHORS:
                yield position, other


def resolve(reading: Reading, phrases: Sequence[Phrase]) -> list[Judgement]:
    uses = Counter(phrase.key for phrase in phrases if phrase.kind != "other")
    discourse = _Discourse(reading, phrases, _terms(phrases), uses)
    links = []
    for index, phrase in enumerate(phrases):
        namesake = index if phrase.kind == "other" else discourse.first_of_name.setdefault(phrase.key, index)
        found = _antecedent(discourse, index) if namesake == index else None
        if found:
            links.append(Judgement(found[0], index, True, found[1], "rules"))
        earlier = found[0] if found else namesake
        discourse.referent.append(index if earlier == index else discourse.referent[earlier])
        if not phrase.is_pronoun and _is_presented(reading, phrase):
            discourse.contributions.append(index)
    return links


def presented(reading: Reading, phrases: Sequence[Phrase]) -> list[int]:
    """The positions of what the authors say that they present."""
    return [index for index, phrase in enumerate(phrases) if not phrase.is_pronoun and _is_presented(reading, phrase)]


def _terms(phrases: Sequence[Phrase]) -> set[str]:
    """Names in their own right, which are no one's short form: they stand without "the", or all over the paper."""
    first_seen: dict[str, int] = {}
    return {
        phrase.key
        for phrase in phrases
        if phrase.kind != "other"
        and (
            phrase.sentence - first_seen.setdefault(phrase.key, phrase.sentence) > _FAR
            or phrase.determiner not in _DEFINITE
        )
    }


def _antecedent(discourse: _Discourse, index: int) -> Antecedent:
    phrase = discourse.phrases[index]
    if phrase.is_pronoun:
        return _of_pronoun(discourse, index)
    if phrase.kind != "other" and phrase.key in discourse.terms:
        return _by_naming(discourse, index) if phrase.kind == "named" else None
    for sieve in (_by_naming, _by_subject, _by_head, _by_contribution, _by_sort):
        if found := sieve(discourse, index):
            return found
    return None


def _of_pronoun(discourse: _Discourse, index: int) -> Antecedent:
    phrase = discourse.phrases[index]
    word = phrase.text.lower()
    if word in AUTHORS:
        if discourse.authors is None:
            discourse.authors = index
            return None
        return discourse.authors, "the authors"
    if word in RELATIVE_PRONOUNS:
        adjacent = [position for position, other in discourse.before(index, 0) if phrase.start - other.end <= 2]
        return (adjacent[-1], "the phrase that the clause is about") if adjacent else None
    if word not in SINGULAR_PRONOUNS and word not in PLURAL_PRONOUNS:
        return None
    agreeing = [position for position, other in discourse.before(index, _NEAR) if other.plural == phrase.plural]
    return _most_salient(discourse, index, agreeing, "the most prominent mention that agrees in number")


def _by_naming(discourse: _Discourse, index: int) -> Antecedent:
    """ "a new parser, called Quill" and "Quill, a new parser"."""
    phrase, reading = discourse.phrases[index], discourse.reading
    earlier = list(discourse.before(index, 0))
    if not earlier:
        return None
    position, previous = earlier[0]
    between = [reading.word(token) for token in range(previous.after, phrase.first)]
    if NAMING_WORDS.intersection(between[-3:]) or between[-2:] in (["we", "call"], ["known", "as"]):
        heads = [number for number, other in earlier if other.determiner == "a" and other.plural == phrase.plural]
        named = heads[0] if heads else position
        # "a file called README" does not make every file a README.
        if (heads or len(between) < 4) and discourse.uses[discourse.phrases[named].key] <= _FEW:
            return named, "the name that it is given"
    if (
        between == ["("]
        and reading.word(phrase.after) == ")"
        and phrase.kind == "named"
        and _abbreviates(phrase, previous)
    ):
        return position, "its short name in brackets"
    in_apposition = between in ([","], [":"]) and previous.kind == "named" and phrase.determiner == "a"
    if in_apposition and phrase.is_generic:
        return position, "it describes the name before it"
    return None


def _abbreviates(short: Phrase, long: Phrase) -> bool:
    letters = {letter for letter in short.text.lower() if letter.isalpha()}
    return " " not in short.text and len(letters) > 1 and letters <= set(long.text.lower())


def _by_subject(discourse: _Discourse, index: int) -> Antecedent:
    """Deep in a paper, "our model" and "we train the model" mean its subject, not the last model mentioned."""
    phrase, reading = discourse.phrases[index], discourse.reading
    if not (phrase.is_generic and phrase.head in MEANS and discourse.contributions) or phrase.plural:
        return None
    subject = discourse.contributions[0]
    if phrase.sentence - discourse.phrases[subject].sentence <= _FAR or _is_restricted(reading, phrase):
        return None
    if phrase.determiner == "our":
        discourse.own_nouns.add(phrase.head)
        return subject, "what the authors present"
    sentence = reading.token_range(*reading.sentence_span(phrase.start))
    by_authors = any(reading.word(token) in AUTHORS for token in sentence[:_MAX_LOOK_BACK])
    has_rival = any(other.head == phrase.head and other.modifiers for _, other in discourse.before(index, 0))
    if phrase.determiner == "the" and phrase.head in discourse.own_nouns and by_authors and not has_rival:
        return subject, "what the authors present"
    return None


def _by_head(discourse: _Discourse, index: int) -> Antecedent:
    """ "the parser" after "a statistical parser": the same head, and no modifier that is new."""
    phrase = discourse.phrases[index]
    if phrase.determiner not in _DEFINITE or phrase.kind == "named" or _is_restricted(discourse.reading, phrase):
        return None
    fitting = [
        position
        for position, other in discourse.before(index, _FAR)
        if other.head == phrase.head
        and phrase.modifiers <= other.modifiers
        and other.plural == phrase.plural
        and other.determiner not in CONTRASTS
    ]
    if phrase.determiner == "our" and phrase.is_generic and discourse.contributions:
        own = {discourse.referent[position] for position in discourse.contributions}
        fitting = [position for position in fitting if discourse.referent[position] in own]
    return (fitting[0], "a shorter way to say it") if fitting else None


def _by_contribution(discourse: _Discourse, index: int) -> Antecedent:
    """ "our approach" is what the authors said they present."""
    phrase = discourse.phrases[index]
    if phrase.head not in MEANS or phrase.determiner not in _DEFINITE or _is_restricted(discourse.reading, phrase):
        return None
    if phrase.determiner != "our" and not phrase.is_generic:
        return None
    own = [position for position in discourse.contributions if discourse.phrases[position].plural == phrase.plural]
    if phrase.determiner != "our" or not phrase.is_generic:
        own = [position for position in own if phrase.sentence - discourse.phrases[position].sentence <= _FAR]
    if not own:
        return None
    return own[0] if phrase.determiner == "our" else own[-1], "what the authors present"


def _by_sort(discourse: _Discourse, index: int) -> Antecedent:
    """ "this technique" after a method of another name, and "this task" after what the authors address."""
    phrase, reading = discourse.phrases[index], discourse.reading
    if phrase.kind != "other" or phrase.determiner not in _DEFINITE or _is_restricted(reading, phrase):
        return None
    near = [(position, other) for position, other in discourse.before(index, _NEAR) if other.plural == phrase.plural]
    if phrase.head in MEANS:
        fitting = [
            position
            for position, other in near
            if (other.head in MEANS or (other.kind == "named" and phrase.determiner != "the"))
            and other.determiner not in CONTRASTS
        ]
    elif phrase.head in ENDS:
        fitting = [position for position, other in near if other.head not in MEANS and other.sentence < phrase.sentence]
        fitting = [
            position
            for position in fitting
            if discourse.phrases[position].head in ENDS
            or _follows(reading, discourse.phrases[position], ADDRESSING_STEMS, 5)
            or _follows(reading, discourse.phrases[position], tuple(ENDS), 2)
        ]
    else:
        return None
    return _most_salient(discourse, index, fitting, "the most prominent mention of that sort")


def _most_salient(discourse: _Discourse, index: int, candidates: Sequence[int], reason: str) -> Antecedent:
    if not candidates:
        return None
    return max(candidates, key=lambda position: _salience(discourse, position, index)), reason


def _salience(discourse: _Discourse, position: int, index: int) -> float:
    """Subjects and what the paper is about stand out; objects of prepositions and parts of longer phrases do not."""
    reading, phrase, anaphor = discourse.reading, discourse.phrases[position], discourse.phrases[index]
    previous = discourse.phrases[position - 1] if position else None
    score = -2.0 * (anaphor.sentence - phrase.sentence) - 0.02 * (anaphor.first - phrase.after)
    if previous is None or previous.sentence < phrase.sentence or previous.text.lower() in AUTHORS:
        score += 1.5
    if reading.tag(phrase.after) in ("VBZ", "VBP", "VBD", "MD"):
        score += 1
    if reading.tag(phrase.first - 1) in ("IN", "TO") and reading.word(phrase.first - 1) != "that":
        score -= 1
    if previous is not None and previous.end >= phrase.end:
        score -= 1
    if any(discourse.referent[own] == discourse.referent[position] for own in discourse.contributions[:20]):
        score += 1.5
    if discourse.referent[position] != position:
        score += 0.5
    if anaphor.text.lower() in ("its", "their") and anaphor.first - phrase.after == 1:
        score += 4 * (reading.tag(phrase.after) == "CC")  # "the model and its code".
    if anaphor.text.lower() in ("it", "they", "them") and 0 <= anaphor.first - phrase.after <= 1:
        score -= 2 * (reading.tag(phrase.after) != "CC")  # In "X improves it", "it" is not X.
    return score


def _is_restricted(reading: Reading, phrase: Phrase) -> bool:
    """ "the problem of ..." says itself which one it means."""
    return phrase.determiner == "the" and reading.word(phrase.after) in ("of", "that", "which")


def _is_presented(reading: Reading, phrase: Phrase) -> bool:
    """Whether the phrase is what "we propose", or what "is presented"."""
    if _follows(reading, phrase, PRESENTING_STEMS, 1):
        return True
    if phrase.determiner == "our" and phrase.head in MEANS:
        return True
    if phrase.determiner != "a" or phrase.head not in MEANS:
        return False
    if any(reading.word(token) in ("new", "novel") for token in range(phrase.first, phrase.after)):
        return True
    rest = reading.token_range(phrase.end, min(reading.sentence_span(phrase.start)[1], phrase.end + 200))
    return _follows(reading, phrase, PRESENTING_STEMS, 6) or any(
        reading.word(token) in ("is", "are", "been") and reading.word(token + 1).startswith(PRESENTING_STEMS)
        for token in rest
    )


def _follows(reading: Reading, phrase: Phrase, stems: tuple[str, ...], reach: int) -> bool:
    return any(reading.word(token).startswith(stems) for token in range(phrase.first - reach, phrase.first))
