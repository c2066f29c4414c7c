"""The steps that need judgement, as rules take them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from sameas.models.embeddings import Embedder
from sameas.papers.coreference import anaphora, similarity
from sameas.papers.coreference.entities import Entity
from sameas.papers.judges import agreement
from sameas.papers.mentions import detection
from sameas.papers.mentions.phrases import Found, Phrase, analyse
from sameas.papers.reading import Reading
from sameas.papers.relations.statements import Statement, find_statements
from sameas.papers.results import Concept, Judgement, excerpt

_MAX_BLOCK = 30
_FIRST_CLAIMS = 3  # What a paper presents later on is some part of its subject.


@dataclass(frozen=True)
class Rules:
    reading: Reading

    def find_mentions(self) -> list[Found]:
        return self.typed(detection.find_mentions(self.reading))

    def typed(self, mentions: Sequence[Found]) -> list[Found]:
        """A chunk's type is its head, and a pronoun that points to nothing is no mention."""
        phrases = analyse(self.reading, mentions)
        pointing = {link.second for link in anaphora.resolve(self.reading, phrases)}
        return [
            Found(phrase.start, phrase.end, (phrase.head,) if phrase.modifiers and phrase.kind == "general" else ())
            for position, phrase in enumerate(phrases)
            if position in pointing or not phrase.is_pronoun
        ]

    def describe(self, entities: Sequence[Entity]) -> list[Entity]:
        """The nearest thing to a description is the sentence of the first mention."""
        return [replace(entity, description=self._sentence(entity.phrase)) for entity in entities]

    def judge(
        self, phrases: Sequence[Phrase], entities: Sequence[Entity], embedder: Embedder, threshold: float
    ) -> list[Judgement]:
        names = [entity for entity in entities if entity.kind != "other"]
        # A sentence would drown the name in its embedding, so the name is embedded alone.
        vectors = embedder.embed([" ".join(entity.phrase.words) or entity.phrase.text for entity in names])
        judgements = []
        for one, other in sorted({*similarity.close_pairs(vectors, threshold), *_alike_in_words(names)}):
            same, reason = agreement.judge(names[one].phrase, names[other].phrase)
            cosine = similarity.cosine(vectors, one, other)
            if same or cosine > threshold:
                judgements.append(Judgement(names[one].position, names[other].position, same, reason, "rules", cosine))
        return judgements + anaphora.resolve(self.reading, phrases)

    def relate(self, phrases: Sequence[Phrase], concepts: Sequence[Concept]) -> list[Statement]:
        """`concepts` has each phrase's concept."""
        claimed = anaphora.presented(self.reading, phrases)[:_FIRST_CLAIMS]
        own = next((position for position in claimed if concepts[position].kind == "named"), None)
        return self.of_known_concepts(find_statements(self.reading, phrases, own), phrases, concepts)

    def of_known_concepts(
        self, statements: Sequence[Statement], phrases: Sequence[Phrase], concepts: Sequence[Concept]
    ) -> list[Statement]:
        """That "it uses a method" says nothing, unless the paper presents those or says more of them."""
        presented = {concepts[position].iri for position in anaphora.presented(self.reading, phrases)}

        def is_known(concept: Concept) -> bool:
            return concept.kind != "other" or concept.iri in presented or len(concept.mentions) > 1

        return [said for said in statements if is_known(concepts[said.subject]) and is_known(concepts[said.object])]

    def _sentence(self, phrase: Phrase) -> str:
        return excerpt(self.reading.text, self.reading.sentence_span(phrase.start), phrase.start)


def _alike_in_words(names: Sequence[Entity]) -> list[tuple[int, int]]:
    """Embeddings put "BERT" far from "BERT model", and "tumour" from "tumor"."""
    blocks = defaultdict(list)
    for row, entity in enumerate(names):
        if key := agreement.blocking_key(entity.phrase):
            blocks[key].append(row)
    return [pair for rows in blocks.values() for pair in combinations(rows[:_MAX_BLOCK], 2)]
