"""The spans that may be mentions, and their features.

A tagger that knows one tag a word cuts "graph neural network" and "tide gauges" in two. So every stretch of words
that could be a term is a candidate, and what the rest of the paper does with those words counts too.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from sameas.language.specificity import specificity
from sameas.language.tagging import is_common_word
from sameas.language.words import STOP_WORDS, singular
from sameas.papers.mentions import chunks
from sameas.papers.reading import Reading
from sameas.papers.vocabulary import DEMONSTRATIVES, ENDS, GENERIC_NOUNS, MEANS
from sameas.scoring import FOR, Feature, Model, Values

_MAX_TOKENS, _MAX_WITH_DEFINITIONS = 7, 24
_CLASSES = {
    **dict.fromkeys(("NN", "FW"), "noun"),
    "NNS": "plural",
    **dict.fromkeys(("NNP", "NNPS"), "name"),
    **dict.fromkeys(("JJ", "JJR", "JJS"), "adjective"),
    **dict.fromkeys(("VBN", "VBD"), "participle"),
    "VBG": "gerund",
    **dict.fromkeys(("VB", "VBP", "VBZ"), "verb"),
    "RB": "adverb",
    "CD": "number",
}
_WORDS = (*dict.fromkeys(_CLASSES.values()), "comment")
_AROUND = (*_WORDS, "determiner", "of", "preposition", "conjunction", "auxiliary", "subject")
_NEIGHBOURS = {"DT": "determiner", "PRP$": "determiner", "POS": "determiner", "IN": "preposition", "TO": "preposition"}
_NEIGHBOURS |= {"CC": "conjunction", "PRP": "subject", "WDT": "subject", "MD": "subject"}
_POINTING = DEMONSTRATIVES | {"our"}
_NOUNS = ("noun", "plural", "name")
_NOMINAL_ENDINGS = ("tion", "sion", "ing", "ment", "sis")
_RELATIONAL_ENDINGS = ("al", "ic", "ar", "ary", "ian")
_PLACES = {
    "lone": "its only word",
    "head": "its last word",
    "first": "its first word",
    "before": "the modifier that it leaves out",
    "next": "the word that could go on from it",
}
_TRAITS = {"rarity": "rare in general English", "judging": "like a word of praise", "vague": "like a word of any paper"}

MENTIONS = Model(
    "paper_mentions",
    (
        Feature("base", "shape", "any span"),
        Feature("chunk", "shape", "by its tags it is a whole noun phrase", FOR),
        Feature("within_chunk", "shape", "it is a part of a noun phrase"),
        Feature("one_word", "shape", "it is one word"),
        Feature("two_words", "shape", "it is two words"),
        Feature("length", "shape", "its words past the third"),
        Feature("lone_compound", "shape", "it is one hyphenated word"),
        Feature("first_compound", "shape", "it begins with a hyphenated word"),
        Feature("after_compound", "shape", "a hyphenated word stands before it"),
        Feature("joined", "shape", "it has 'and' or 'of' in it"),
        Feature("joins_modifiers", "shape", "its 'and' stands between two modifiers"),
        Feature("defined", "shape", "it ends with its acronym in brackets", FOR),
        Feature("capitals", "shape", "it has a capital that no sentence's start explains", FOR),
        Feature("all_capitalised", "shape", "all its words have capitals", FOR),
        Feature("cuts_name", "shape", "a capitalised word at its edge has a capitalised neighbour"),
        *(Feature(f"first_{c}", "shape", f"the first of its words is: {c}") for c in _WORDS),
        *(Feature(f"inner_{c}", "shape", f"a word in its middle is: {c}") for c in _WORDS),
        *(Feature(f"last_{c}", "shape", f"its last word is: {c}") for c in _WORDS),
        *(Feature(f"before_{c}", "context", f"the word before it is: {c}") for c in _AROUND),
        *(Feature(f"next_{c}", "context", f"the word after it is: {c}") for c in _AROUND),
        Feature("lone_before_of", "context", "it is one word, which 'of' completes"),
        Feature("lone_pointing", "context", "it is one word after 'this' or 'our'"),
        Feature("lone_bare", "context", "it is a singular noun with no article"),
        *(
            Feature(f"{place}_{trait}", "words", f"{word} is {meaning}")
            for place, word in _PLACES.items()
            for trait, meaning in _TRAITS.items()
        ),
        Feature("first_relational", "words", "it begins with such an adjective as 'lexical'"),
        Feature("before_relational", "words", "it leaves out such an adjective as 'lexical'"),
        Feature("process_of", "shape", "it is a process and what undergoes it: 'death of cells'"),
        Feature("undergoes", "context", "it follows a process and 'of'"),
        Feature("lone_presented", "context", "it is such a word as 'method', and a clause says which"),
        Feature("lone_furniture", "words", "it is one word that any paper has"),
        Feature("head_furniture", "words", "its last word is one that any paper has"),
        Feature("lone_generic", "words", "it is such a word as 'method'"),
        Feature("head_generic", "words", "it ends with such a word as 'method'"),
        Feature("head_end", "words", "it ends with such a word as 'problem'"),
        Feature("head_process", "words", "it ends with the name of a process"),
        Feature("repeated", "paper", "the same words stand elsewhere in the paper", FOR),
        Feature("chunk_elsewhere", "paper", "the same words are a noun phrase elsewhere", FOR),
        Feature("bound_left", "paper", "its first word follows the same word elsewhere"),
        Feature("bound_right", "paper", "its last word precedes the same word elsewhere"),
        Feature("bound_within", "paper", "each two of its words are neighbours elsewhere", FOR),
    ),
)


@dataclass(frozen=True)
class Candidate:
    tokens: range
    words: tuple[str, ...]
    values: Values


@dataclass(frozen=True)
class _Words:
    """A paper's tokens as the features see them, and how often each stretch of them stands in it."""

    reading: Reading
    forms: list[str]
    classes: list[str]
    chunk_at: dict[int, range]
    chunks: Counter[tuple[str, ...]]
    spans: Counter[tuple[str, ...]]
    pairs: Counter[tuple[str, str]]

    def of(self, span: range) -> tuple[str, ...]:
        return tuple(self.forms[span.start : span.stop])

    def class_at(self, index: int) -> str:
        return self.classes[index] if 0 <= index < len(self.classes) else ""

    def is_bound(self, left: int) -> bool:
        """Whether the word and the next could be in one term, and are neighbours elsewhere too."""
        in_term = self.class_at(left) in _WORDS and self.class_at(left + 1) in _WORDS
        return in_term and self.pairs[self.forms[left], self.forms[left + 1]] > 1


def candidates(reading: Reading, prose: chunks.Prose) -> Iterator[Candidate]:
    forms = [singular(token.text.lower()) for token in reading.tokens]
    classes = ["" if index in prose.skipped else _class_of(reading, index) for index in range(len(forms))]
    phrases = chunks.noun_phrases(reading, prose)
    spans = {span for section in prose.sections for span in _stretches(reading, classes, section, prose.defining)}
    ordered = sorted(spans.union(phrases), key=lambda span: (span.start, span.stop))
    words = _Words(
        reading,
        forms,
        classes,
        chunk_at={index: phrase for phrase in phrases for index in phrase},
        chunks=Counter(tuple(forms[span.start : span.stop]) for span in phrases),
        spans=Counter(tuple(forms[span.start : span.stop]) for span in ordered),
        pairs=Counter(pairwise(forms)),
    )
    return (Candidate(span, words.of(span), _values(words, span)) for span in ordered)


def _class_of(reading: Reading, index: int) -> str:
    token, word = reading.tokens[index], reading.word(index)
    if word == "of":
        return word
    if word in STOP_WORDS and not (token.text.isupper() and len(word) > 1):
        return "auxiliary" if token.tag.startswith("VB") else _NEIGHBOURS.get(token.tag, "")
    if not word[0].isalnum() or word in chunks.VERBS_ONLY:
        return "preposition" if word.isalpha() else ""
    if word in chunks.COMMENTS and not _has_capital(reading, index):
        return "comment"
    return _CLASSES.get(token.tag) or _NEIGHBOURS.get(token.tag, "")


def _stretches(reading: Reading, classes: list[str], section: range, defining: set[int]) -> Iterator[range]:
    """Words of one sentence, with at most one "and" or "of" among them. No definition of an acronym is cut."""
    for start in section:
        if classes[start] not in _WORDS or (
            start in defining and start - 1 in defining and reading.word(start - 1) != ")"
        ):
            continue
        sentence_end, joins, words = reading.sentence_span(reading.tokens[start].start)[1], 0, 0
        for last in range(start, min(section.stop, start + _MAX_WITH_DEFINITIONS)):
            words += last not in defining
            if words > _MAX_TOKENS or reading.tokens[last].end > sentence_end:
                break
            if last in defining:
                if reading.word(last) == ")":
                    yield range(start, last + 1)
            elif classes[last] in _WORDS:
                if _can_end(reading, classes[last], start, last):
                    yield range(start, last + 1)
            elif reading.word(last) in ("and", "of", "/") and not joins:
                joins += 1
            else:
                break


def _can_end(reading: Reading, last_class: str, start: int, last: int) -> bool:
    word = reading.tokens[last].text
    if last_class in ("adverb", "comment", "participle") or (len(word) == 1 and (word.islower() or start == last)):
        return False
    if last_class == "number":
        return last > start and word.isdigit() and len(word) < 3 and _has_capital(reading, last - 1)
    return last_class != "adjective" or not is_common_word(word.rpartition("-")[2])


def _has_capital(reading: Reading, index: int) -> bool:
    if not 0 <= index < len(reading.tokens) or (text := reading.tokens[index].text) == text.lower():
        return False
    opens = reading.sentence_span(reading.tokens[index].start)[0] == reading.tokens[index].start
    return not (opens and text == text.capitalize() and is_common_word(text.split("-")[0]))


def _values(words: _Words, span: range) -> Values:
    reading, first, last = words.reading, span.start, span.stop - 1
    defined = reading.word(last) == ")"
    head = max(first, last - 3) if defined else last
    before, after, form = words.class_at(first - 1), words.class_at(span.stop), words.of(span)
    chunk, lone = words.chunk_at.get(first), len(span) == 1
    capitals = [_has_capital(reading, index) for index in span]
    joins = [index for index in range(first + 1, head) if words.classes[index] in ("of", "conjunction")]
    values: dict[str, float] = {
        "base": 1,
        "chunk": chunk == span,
        "within_chunk": chunk is not None and chunk != span and last in chunk,
        "defined": defined,
        "capitals": any(capitals),
        "all_capitalised": all(capitals),
        "cuts_name": (capitals[0] and _has_capital(reading, first - 1))
        or (capitals[-1] and _has_capital(reading, span.stop)),
        "after_compound": before in _WORDS and "-" in words.forms[first - 1],
        "head_process": words.forms[head].endswith(_NOMINAL_ENDINGS),
        "before_relational": before == "adjective" and words.forms[first - 1].endswith(_RELATIONAL_ENDINGS),
        "undergoes": before == "of" and words.forms[first - 2].endswith(_NOMINAL_ENDINGS),
        "head_end": words.forms[head] in ENDS,
        "chunk_elsewhere": words.chunks[form] > (chunk == span),
        "bound_left": words.is_bound(first - 1),
        "bound_right": words.is_bound(last),
        f"before_{before}": before in _AROUND,
        f"next_{after}": after in _AROUND,
        f"last_{words.classes[head]}": words.classes[head] in _WORDS,
    }
    placed = {"lone": first} if lone else {"first": first, "head": head}
    placed |= {place: i for place, i in (("before", first - 1), ("next", span.stop)) if words.class_at(i) in _WORDS}
    for place, index in placed.items():
        values |= {f"{place}_{trait}": value for trait, value in vars(specificity(words.forms[index])).items()}
    if lone:
        values |= {
            "lone_presented": form[0] in MEANS and reading.word(span.stop) in ("for", "to", "that", "which", "based"),
            "one_word": 1,
            "lone_compound": "-" in form[0],
            "lone_furniture": form[0] in chunks.FURNITURE,
            "lone_generic": form[0] in MEANS,
            "lone_before_of": after == "of",
            "lone_pointing": reading.word(first - 1) in _POINTING,
            "lone_bare": words.classes[first] == "noun" and before in ("of", "preposition", "conjunction", "verb", ""),
        }
    else:
        values |= {
            "two_words": head - first == 1,
            "length": max(0, head - first - 2),
            "first_compound": "-" in form[0],
            "head_furniture": words.forms[head] in chunks.FURNITURE,
            "head_generic": words.forms[head] in GENERIC_NOUNS,
            "joined": bool(joins) and not defined,
            "joins_modifiers": any(words.classes[index - 1] not in _NOUNS for index in joins),
            "process_of": any(reading.word(i) == "of" and words.forms[i - 1].endswith(_NOMINAL_ENDINGS) for i in joins),
            "first_relational": words.classes[first] == "adjective" and form[0].endswith(_RELATIONAL_ENDINGS),
            "repeated": words.spans[form] > 1,
            "bound_within": all(map(words.is_bound, range(first, last))),
            f"first_{words.classes[first]}": words.classes[first] in _WORDS,
        }
        values |= {f"inner_{c}": 1 for c in words.classes[first + 1 : head] if c in _WORDS and not defined}
    return {name: float(value) for name, value in values.items() if value}
