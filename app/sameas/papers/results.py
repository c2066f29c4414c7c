"""What a built paper is made of."""

from dataclasses import dataclass
from typing import Literal

from sameas.models.llm import Usage
from sameas_loaders.papers import Section

Kind = Literal["named", "general", "other"]
Outcome = Literal["merged", "refused", "outside the clique", "split"]
KINDS: tuple[Kind, ...] = ("named", "general", "other")  # In order of precedence.

SALIENT = 0.5
"""The least salience of a concept that pictures show, and through which papers meet."""

_SENTENCE_REACH = 400


@dataclass(frozen=True)
class PaperMention:
    iri: str
    start: int
    end: int
    text: str
    kind: Kind
    types: tuple[str, ...]
    key: str  # Its normalised name.
    sentence_start: int
    sentence_end: int
    description: str  # Only on the first mention of each name, and on those of the class "other".
    group: int  # The position of the first mention that the method merged it with, before any split.
    concept: str  # The IRI of its concept.


@dataclass(frozen=True)
class Judgement:
    """Whether two mentions, by position in the paper's list, mean the same thing. Each stands for its whole name."""

    first: int
    second: int
    same: bool
    reason: str
    judge: str  # "rules", or the model's name.
    cosine: float | None = None  # None when `second` points back to `first`, as "it" does.


@dataclass(frozen=True)
class Concept:
    iri: str
    label: str
    kind: Kind
    aliases: tuple[str, ...]
    types: tuple[str, ...]
    description: str
    mentions: tuple[int, ...]  # Positions in the paper's list.
    entity: str | None = None  # In the knowledge base.
    score: float | None = None
    also_in: tuple[str, ...] = ()  # The other stored papers that have it, if it is salient here or there.
    salience: float = 0.0  # From 0 to 1, against the paper's other concepts.


@dataclass(frozen=True)
class Relation:
    subject: str
    predicate: str
    object: str
    sentence: str
    subject_mention: int
    object_mention: int
    words: str = ""  # How the paper says the predicate.
    score: float = 1.0
    judge: str = "rules"  # Or the model's name.


@dataclass(frozen=True)
class Claim:
    """A paper's relation, as seen from one of its two concepts."""

    paper: str
    subject: str  # A label, as is the object.
    predicate: str
    object: str
    words: str
    sentence: str
    score: float
    other: str  # The IRI of the concept at the other end.
    outward: bool  # Whether that is the object.


@dataclass(frozen=True)
class Paper:
    id: str
    iri: str
    source: str
    title: str
    authors: tuple[str, ...]
    keywords: tuple[str, ...]
    abstract: str
    text: str
    sections: tuple[Section, ...]
    llm: str | None  # The model whose answers were used, or None if the rules did all.
    kb: str | None
    mentions: tuple[PaperMention, ...]
    concepts: tuple[Concept, ...]
    relations: tuple[Relation, ...]
    judgements: tuple[Judgement, ...]

    @property
    def mode(self) -> str:
        return "llm" if self.llm else "rules"

    def sentence_of(self, mention: PaperMention) -> str:
        return excerpt(self.text, (mention.sentence_start, mention.sentence_end), mention.start)


@dataclass(frozen=True)
class PaperBuild:
    papers: tuple[Paper, ...]
    usage: Usage


@dataclass(frozen=True)
class StoredPaper:
    id: str
    title: str
    source: str
    llm: str | None
    mentions: int
    concepts: int
    built: str


@dataclass(frozen=True)
class Step:
    """One reason why mentions are together in a concept, or were kept out of it."""

    first: str
    second: str
    outcome: Outcome
    reason: str
    judge: str
    cosine: float | None = None


@dataclass(frozen=True)
class ConceptExplanation:
    concept: Concept
    mentions: tuple[PaperMention, ...]
    sentences: tuple[str, ...]  # One for each mention.
    steps: tuple[Step, ...]
    relations: tuple[tuple[str, str, str, str], ...]  # Subject's label, predicate, object's label and sentence.


def excerpt(text: str, sentence: tuple[int, int], offset: int) -> str:
    """The sentence on one line; of an endless one, the part around `offset`."""
    start, end = sentence
    return " ".join(text[max(start, offset - _SENTENCE_REACH) : min(end, offset + _SENTENCE_REACH)].split())
