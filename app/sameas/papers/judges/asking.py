"""The steps that need judgement, as an LLM takes them.

Where an answer is missing, which in a dry run is everywhere, the rules stand in so that the later steps have input.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from sameas.models.embeddings import Embedder
from sameas.models.endpoint import LLMError
from sameas.models.llm import LLM, Answer, Question, Task
from sameas.papers.coreference import anaphora, similarity
from sameas.papers.coreference.entities import Entity, distinct
from sameas.papers.judges import prompts
from sameas.papers.mentions import detection
from sameas.papers.mentions.phrases import Found, Phrase
from sameas.papers.reading import Reading
from sameas.papers.relations.statements import Statement
from sameas.papers.results import Concept, Judgement, excerpt

_PASSAGE = 1_500  # Characters, as are the next three.
_SECTION_PART = 4_000
_ABSTRACT = 2_000
_AROUND = 200
_MAX_TYPES = 3
_MAX_PREDICATE = 60
_WORDS_WITHOUT_MENTIONS = 100

Passage = list[tuple[int, int]]
Pair = tuple[Entity, Entity, float | None]


def owner_of(paper_id: str) -> str:
    """The name under which a paper's answers are cached."""
    return f"paper:{paper_id}"


@dataclass(frozen=True)
class Asking:
    reading: Reading
    llm: LLM

    def find_mentions(self) -> list[Found]:
        passages = list(self._passages())
        questions = [
            Question({"sentences": {str(number): self._squeezed(*span) for number, span in enumerate(passage, 1)}})
            for passage in passages
        ]
        answers = self._ask(prompts.MENTIONS, questions)
        by_rules = detection.find_mentions(self.reading) if None in answers else []
        found: dict[tuple[int, int], Found] = {}
        for passage, answer in zip(passages, answers, strict=True):
            if answer is None:
                mentions = [mention for mention in by_rules if passage[0][0] <= mention.start < passage[-1][1]]
            else:
                mentions = _located(self.reading.text, passage, answer)
            found |= {(mention.start, mention.end): mention for mention in mentions}
        if not found and len(self.reading.tokens) > _WORDS_WITHOUT_MENTIONS and not self.llm.dry_run:
            raise LLMError(
                f"{self.llm.model} found no mention in {self.reading.manuscript.id}. Try a more capable model."
            )
        return list(found.values())

    def describe(self, entities: Sequence[Entity]) -> list[Entity]:
        """A term that the model knows gets a general description, and any other one from the paper's context."""
        names = [entity for entity in entities if entity.kind != "other"]
        answers = self._ask(prompts.KNOWLEDGE, [Question(_term(entity)) for entity in names])
        known = {entity.position for entity, answer in zip(names, answers, strict=True) if answer and answer["known"]}
        described: dict[int, str] = {}
        for task, is_known in ((prompts.GENERAL_DESCRIPTION, True), (prompts.DETAILED_DESCRIPTION, False)):
            asked = [entity for entity in entities if (entity.position in known) == is_known]
            questions = [
                Question(
                    {**_term(entity), "sentence": self._marked(entity.phrase)},
                    {} if is_known else self._detailed_context(entity.phrase),
                )
                for entity in asked
            ]
            for entity, answer in zip(asked, self._ask(task, questions), strict=True):
                described[entity.position] = answer["description"] if answer else ""
        return [replace(entity, description=described[entity.position]) for entity in entities]

    def judge(
        self, phrases: Sequence[Phrase], entities: Sequence[Entity], embedder: Embedder, threshold: float
    ) -> list[Judgement]:
        pairs = self._pairs(phrases, entities, embedder, threshold)
        context = {"title": self.reading.manuscript.title, "abstract": self._abstract}
        questions = [Question({"a": self._side(one), "b": self._side(other)}, context) for one, other, _ in pairs]
        return [
            Judgement(one.position, other.position, answer["same"], answer["reason"], self.llm.model, cosine)
            for (one, other, cosine), answer in zip(pairs, self._ask(prompts.DOUBLE_CHECK, questions), strict=True)
            if answer
        ]

    def relate(self, phrases: Sequence[Phrase], concepts: Sequence[Concept]) -> list[Statement]:
        labels = [concept.label for concept in concepts]
        casts, questions = [], []
        for _, members in groupby(range(len(phrases)), key=lambda position: phrases[position].sentence):
            cast = list(members)
            if len({labels[position] for position in cast}) > 1:
                start = phrases[cast[0]].start
                entities = {str(number): _known_as(phrases[p].text, labels[p]) for number, p in enumerate(cast, 1)}
                sentence = excerpt(self.reading.text, self.reading.sentence_span(start), start)
                casts.append(dict(enumerate(cast, 1)))
                questions.append(Question({"sentence": sentence, "entities": entities}))
        return [
            Statement(
                numbered[relation["subject"]],
                relation["predicate"].lower(),
                numbered[relation["object"]],
                "",
                1.0,
                self.llm.model,
            )
            for numbered, answer in zip(casts, self._ask(prompts.RELATIONS, questions), strict=True)
            for relation in (answer["relations"] if answer else [])
            if {relation["subject"], relation["object"]} <= numbered.keys()
            and 0 < len(relation["predicate"]) <= _MAX_PREDICATE
        ]

    def _pairs(
        self, phrases: Sequence[Phrase], entities: Sequence[Entity], embedder: Embedder, threshold: float
    ) -> list[Pair]:
        """Close embeddings, and for each mention that points back, the one that it may point to."""
        first_alike: dict[tuple[str, str | int], Entity] = {}
        pointing: dict[int, Pair] = {}
        for entity in entities:
            # Mentions described in the very same words are compared with the first, and not each with each.
            first = first_alike.setdefault((entity.phrase.key, entity.description or entity.position), entity)
            if first is not entity:
                pointing[entity.position] = (first, entity, None)
        rows = [entity for entity in first_alike.values() if entity.description or entity.kind != "other"]
        vectors = embedder.embed([_embedded_text(entity) for entity in rows])
        close = [
            (rows[one], rows[other], similarity.cosine(vectors, one, other))
            for one, other in similarity.close_pairs(vectors, threshold)
        ]
        entity_of = {position: entity for entity in entities for position in entity.mentions}
        compared = {(one.position, other.position) for one, other, _ in close}
        for link in anaphora.resolve(self.reading, phrases):
            antecedent = entity_of[link.first]
            if (antecedent.position, link.second) not in compared:
                pointing.setdefault(link.second, (antecedent, entity_of[link.second], None))
        return close + list(pointing.values())

    def _ask(self, task: Task, questions: Sequence[Question]) -> list[Answer | None]:
        return self.llm.ask(task, questions, owner_of(self.reading.manuscript.id))

    def _passages(self) -> Iterator[Passage]:
        passage: Passage = []
        for start, end in self.reading.sentences:
            section = self.reading.section_at(end - 1)
            if not self.reading.manuscript.sections[0].start < end <= section.end:
                continue  # A title or a heading.
            for piece in range(start, end, _PASSAGE):
                if passage and min(end, piece + _PASSAGE) - passage[0][0] > _PASSAGE:
                    yield passage
                    passage = []
                passage.append((piece, min(end, piece + _PASSAGE)))
        if passage:
            yield passage

    @property
    def _abstract(self) -> str:
        return (self.reading.manuscript.abstract or self.reading.text)[:_ABSTRACT]

    def _detailed_context(self, phrase: Phrase) -> dict[str, Any]:
        paper, section = self.reading.manuscript, self.reading.section_at(phrase.start)
        start = section.start + max(0, phrase.start - section.start) // _SECTION_PART * _SECTION_PART
        text = self._squeezed(max(section.start, start - _AROUND), min(section.end, start + _SECTION_PART + _AROUND))
        front = {"title": paper.title, "authors": paper.authors[:10], "keywords": paper.keywords[:20]}
        return {**front, "abstract": self._abstract, "section": section.title, "section_text": text}

    def _side(self, entity: Entity) -> dict[str, Any]:
        section = self.reading.section_at(entity.phrase.start).title
        passage = self._marked(entity.phrase, _AROUND // 2)
        return {**_term(entity), "description": entity.description, "section": section, "passage": passage}

    def _marked(self, phrase: Phrase, lead: int = 0) -> str:
        start, end = self.reading.sentence_span(phrase.start)
        before = self.reading.text[max(0, start - lead, phrase.start - _AROUND - lead) : phrase.start]
        after = self.reading.text[phrase.end : min(end, phrase.end + _AROUND)]
        return " ".join(f"{before}[[{phrase.text}]]{after}".split())

    def _squeezed(self, start: int, end: int) -> str:
        return " ".join(self.reading.text[start:end].split())


def _located(text: str, passage: Passage, answer: Answer) -> list[Found]:
    """Offsets are found here, since models cannot count. A mention that is not in the passage is discarded."""
    found: list[Found] = []
    for mention in sorted(answer["mentions"], key=lambda mention: -len(mention["text"])):
        words = r"\s+".join(map(re.escape, mention["text"].split()))
        pattern = re.compile(rf"(?<!\w){words}(?!\w)", re.IGNORECASE)
        own = [passage[mention["sentence"] - 1]] if 0 < mention["sentence"] <= len(passage) else []
        matches = [match for span in own for match in pattern.finditer(text, *span)]
        if not matches and mention["kind"] != "other":  # The number may be wrong; only "it" depends on it.
            matches = [match for span in passage for match in pattern.finditer(text, *span)]
        matches = [match for match in matches if match[0].split() == mention["text"].split()] or matches
        free = [m for m in matches if not any(other.start <= m.start() and m.end() <= other.end for other in found)]
        types = distinct(filter(None, mention["types"]))[:_MAX_TYPES]
        found += [Found(*match.span(), types, mention["kind"]) for match in free or matches if words]
    return found


def _term(entity: Entity) -> dict[str, Any]:
    return {"term": " ".join(entity.phrase.text.split()), "types": entity.types[:_MAX_TYPES]}


def _embedded_text(entity: Entity) -> str:
    types = f" ({', '.join(entity.types[:_MAX_TYPES])})" if entity.types else ""
    return f"{entity.phrase.text}{types}: {entity.description}"


def _known_as(text: str, label: str) -> str:
    return text if text.casefold() == label.casefold() else f"{text} (that is, {label})"
