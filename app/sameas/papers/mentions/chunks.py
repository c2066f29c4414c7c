"""Noun-phrase chunks by the tags alone, and the pronouns that may stand for them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sameas.language.tagging import is_common_word
from sameas.language.words import STOP_WORDS, singular, word_set
from sameas.papers.reading import Reading
from sameas.papers.vocabulary import CONTRASTS, COUNTS, EMPTY_MODIFIERS

_MAX_WORDS = 7
_BEFORE_PARTICIPLE = word_set("DT JJ IN PRP$ TO VB VBG VBP VBZ")
_AUXILIARIES = word_set("have has had having is are be being that")
VERBS_ONLY = word_set(
    """achieving allowing comparing comprising consisting containing depending enabling following having including
    indicating involving leading making providing ranging regarding relying requiring resulting showing
    suggesting using yielding"""
)
_PRONOUNS = word_set("it its they them their")
# Adjectives that judge or count a thing, and are no part of its name.
COMMENTS = (
    CONTRASTS
    | COUNTS
    | EMPTY_MODIFIERS
    | word_set(
        """additional appropriate available best better certain corresponding critical crucial current effective
    efficient first following future given good important interesting larger last main major multiple next
    numerous one particular popular possible potential powerful previous promising recent relevant
    respective second significant single specific substantial successful suitable third typical use useful
    various classical common conventional simple standard state-of-the-art traditional usual well-known"""
    )
)
# Alone, these are the furniture of any paper and not what it is about.
FURNITURE = word_set(
    """ability addition advantage amount appendix article aspect author average basis case chapter class conclusion
    contrast contribution course detail difference effect effectiveness effort end eq equation evidence
    example experiment extent fact fig figure finding focus form hand idea impact importance improvement
    increase instance interest kind knowledge lack level line lot majority manner means need note number one
    order other paper part particular percent place point possibility practice presence purpose range reason
    research respect rest result role section sense series set size sort step study subset success table ten
    term thing time total type use value variety version view way work year"""
)
_ABOUT_THE_AUTHORS = re.compile(
    r"[\d. ]*(?:acknowledge?ments?|authors?['’s]* contributions?|funding|competing interests|conflicts? of interests?)",
    re.IGNORECASE,
)
_NOT_PROSE = re.compile(
    r"https?://\S+|www\.\S+|\S{1,64}@\S+"
    r"|\b(?:(?:van|von|de|der) ){0,2}[^\W\da-z][\w'’-]{1,30}"  # An author, with what makes it a citation:
    r"(?: et al\b\.?|(?: (?:and|&) [A-Z][\w'’-]{1,30})?(?:, | \()(?:19|20)\d\d[a-z]?\b)"
    r"|\b(?:Fig(?:ure)?s?|Tables?|Sections?|Eq(?:uation)?s?|Appendix|Box)\.? ?(?:[A-Z]?\d[\d.]*[A-Za-z]?|[A-Z]\b)"
    r"|\bS\d{1,2} (?:Fig(?:ure)?|Table|Video|Movie|Text|File|Appendix|Data(?:set)?)\b"
    r"|\b(?:e\.g|i\.e|etc|cf|vs|et al|Dr|Mrs?|Prof)\b|\((?:[ivx]{1,4}|[IVX]{1,4})\)"
)


@dataclass(frozen=True)
class Prose:
    """The tokens in which mentions are sought."""

    sections: list[range]
    skipped: set[int]  # Citations, addresses and references to figures.
    defining: set[int]  # A long form with its acronym in brackets, which belong together.


def prose_of(reading: Reading) -> Prose:
    return Prose(
        sections=[
            reading.token_range(section.start, section.end)
            for section in reading.manuscript.sections
            if not _ABOUT_THE_AUTHORS.fullmatch(section.title)
        ],
        skipped={index for match in _NOT_PROSE.finditer(reading.text) for index in reading.token_range(*match.span())},
        defining={
            index
            for found in reading.acronyms
            if found.long_end < found.short_start and reading.text.startswith(")", found.short_end)
            for index in reading.token_range(found.long_start, found.short_end + 1)
        },
    )


def noun_phrases(reading: Reading, prose: Prose) -> list[range]:
    runs = (run for tokens in prose.sections for run in _runs(reading, tokens, prose.skipped, prose.defining))
    chunks = (_trimmed(reading, run, prose.defining) for run in runs)
    return [range(chunk[0], chunk[-1] + 1) for chunk in chunks if chunk]


def pronouns(reading: Reading, prose: Prose) -> list[range]:
    return [
        range(index, index + 1)
        for tokens in prose.sections
        for index in tokens
        if reading.word(index) in _PRONOUNS and not _refers_to_nothing(reading, index)
    ]


def _runs(reading: Reading, tokens: range, skipped: set[int], inside: set[int]) -> Iterator[list[int]]:
    run: list[int] = []
    for index in tokens:
        if run and index - 1 not in inside and _breaks_before(reading, index):
            yield run
            run = []
        if index in inside or (index not in skipped and _fits(reading, index, run)):
            run.append(index)
        elif run:
            yield run
            run = []
    if run:
        yield run


def _breaks_before(reading: Reading, index: int) -> bool:
    """A plural ends a noun phrase; an adjective after a noun, a repeated word or a new paragraph begins one."""
    previous, token = reading.tokens[index - 1], reading.tokens[index]
    if previous.tag == "NNS" and not previous.text.endswith(("ics", "data")):
        return True
    if previous.tag == "NN" and token.tag == "JJ" and "-" not in previous.text + token.text:
        return True
    if previous.text == token.text or reading.text.count("\n", previous.end, token.start) > 1:
        return True
    # A heading that is run into its paragraph: "Training Data To train our model".
    return token.text.istitle() and previous.text.istitle() and token.text.lower() in STOP_WORDS


def _fits(reading: Reading, index: int, run: list[int]) -> bool:
    token = reading.tokens[index]
    if token.tag == "CD":  # "Layer 2".
        return bool(run) and token.text.isdigit() and len(token.text) < 3 and _takes_number(reading, index)
    if token.text == "." and run:  # After an initial, as in "E. coli".
        initial = reading.tokens[index - 1].text
        return len(initial) == 1 and initial.isupper() and reading.sentence_span(token.start)[1] > token.end
    if token.text.lower() in STOP_WORDS and not (token.text.isupper() and len(token.text) > 1):
        return False
    if not token.text[0].isalnum():
        return False
    if token.tag in ("NN", "NNS", "NNP", "NNPS", "JJ", "FW"):
        return True
    if token.tag in ("VBN", "VBD"):  # "a trained model", but not "a model trained".
        return reading.tag(index - 1) in _BEFORE_PARTICIPLE and reading.word(index - 1) not in _AUXILIARIES
    return token.tag == "VBG" and _is_gerund_noun(reading, index, run)


def _takes_number(reading: Reading, index: int) -> bool:
    return reading.tag(index - 1) in ("NN", "NNP") and reading.tag(index + 1) not in ("NNS", "JJ", "SYM", "NN")


def _is_gerund_noun(reading: Reading, index: int, run: list[int]) -> bool:
    """ "machine learning" and "the learning rate", but not "by learning the rate" or "a model using graphs"."""
    if reading.word(index) in VERBS_ONLY:
        return False
    if reading.tag(index + 1) in ("DT", "PRP", "PRP$", "CD"):
        return False
    return bool(run) or reading.tag(index - 1) in ("DT", "PRP$", "POS") or "-" in reading.word(index)


def _is_noun(reading: Reading, index: int) -> bool:
    return reading.tag(index).startswith("NN")


def _trimmed(reading: Reading, run: list[int], inside: set[int]) -> list[int]:
    """The run from its first telling word to its last noun, or nothing if that names nothing."""
    first, last = run[0], run[-1]
    while last >= first and last not in inside and not _can_end(reading, last, first):
        last -= 1
    while first < last and first not in inside and _is_comment(reading, first):
        first += 1
    words = [token.text for token in reading.tokens[first : last + 1]]
    if not words or (len(words) > _MAX_WORDS and last not in inside):
        return []
    if max(sum(map(str.isalpha, word)) for word in words) < 2 and not re.fullmatch(r"[A-Z](?:\d+|\+\+|#)", words[0]):
        return []  # The letters of a formula.
    if len(words) == 1 and re.fullmatch("I{2,3}|IV", words[0]):
        return []
    if len(words) == 1 and (singular(words[0].lower()) in FURNITURE or words[0].lower() in COMMENTS):
        return []
    return list(range(first, last + 1))


def _can_end(reading: Reading, index: int, first: int) -> bool:
    tag, word = reading.tag(index), reading.word(index)
    if len(word) == 1 and reading.tokens[index].text.islower():
        return False  # A variable, as in "a vector v".
    if tag == "JJ":  # A word that the lexicon lacks may only look like an adjective.
        return "-" not in word and not is_common_word(word) and reading.tag(first - 1) in ("DT", "IN")
    if tag in ("VBG", "CD"):
        return index > first or "-" in word
    return _is_noun(reading, index) or tag == "FW"


def _is_comment(reading: Reading, index: int) -> bool:
    token = reading.tokens[index]
    opens_sentence = reading.sentence_span(token.start)[0] == token.start
    in_name = token.text.istitle() and reading.tokens[index + 1].text.istitle() and not opens_sentence
    return reading.word(index) in COMMENTS and not in_name


def _refers_to_nothing(reading: Reading, index: int) -> bool:
    """As in "it is hard to say" and "makes it possible"."""
    if reading.word(index) != "it":
        return False
    ahead = [reading.word(index + step) for step in range(1, 7)]
    linking = {"is", "was", "be", "seems", "appears", "turns", "becomes", "remains", "'s", "’s"}.intersection(ahead[:3])
    return bool(linking and {"to", "that", "whether", "if", "how"}.intersection(ahead)) or reading.tag(index + 1) in (
        "JJ",
        "JJR",
    )
