"""The steps that need judgement, where an LLM adds to the rules' result and judges it.

A step stays as the rules took it if the model fails its easy questions, if too many answers make no sense, or if they
go against much that the rules are sure of. So does each question that gets no answer, which in a dry run is all.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from sameas.models.embeddings import Embedder
from sameas.models.llm import LLM, PoorAnswers
from sameas.models.tasks import Answer, Question, Task
from sameas.papers.coreference import similarity
from sameas.papers.coreference.entities import Entity
from sameas.papers.judges import passages, prompts
from sameas.papers.judges.rules import Rules
from sameas.papers.mentions import detection
from sameas.papers.mentions.phrases import Found, Phrase
from sameas.papers.reading import Reading
from sameas.papers.relations.statements import Statement
from sameas.papers.results import Concept, Judgement, excerpt
from sameas.papers.store.terms import StoredTerm, Verdict
from sameas.papers.vocabulary import PRONOUNS
from sameas.util.progress import warn

SURE = 0.7
"""What the rules give this chance, a model cannot take away."""
MODELS_SCORE = 0.7
"""Of a relation that only the model states. It gives no chance of its own."""

_LONGEST_SENTENCE = 1_500
_MAX_ENTITIES = 15
_FEWEST_TO_TELL = 3


def owner_of(paper_id: str) -> str:
    """The name under which a paper's answers are cached."""
    return f"paper:{paper_id}"


@dataclass(frozen=True)
class Asking:
    reading: Reading
    llm: LLM
    helped: set[str] = field(default_factory=set)
    """The tasks whose answers were used."""

    @property
    def _rules(self) -> Rules:
        return Rules(self.reading)

    def find_mentions(self) -> list[Found]:
        found, text = detection.find_mentions(self.reading), self.reading.text
        within = defaultdict(list)
        for mention in sorted(found, key=lambda mention: mention.start):
            if text[mention.start : mention.end].lower() not in PRONOUNS:
                within[self.reading.sentence_span(mention.start)].append(mention)
        sentences = [span for span in passages.prose_sentences(self.reading) if span[1] - span[0] <= _LONGEST_SENTENCE]
        squeezed = {one: passages.squeezed(text, one.start, one.end) for one in found}
        questions = [
            Question({"sentence": passages.squeezed(text, *span), "found": [squeezed[one] for one in within[span]]})
            for span in sentences
        ]
        answered = [(span, a) for span, a in zip(sentences, self._ask(prompts.MENTIONS, questions), strict=True) if a]
        dropped = {one for span, answer in answered for one in within[span] if squeezed[one] in answer["drop"]}
        sure = [one not in dropped for span, _ in answered for one in within[span] if one.chance >= SURE]
        if answered and self._agrees(prompts.MENTIONS, sure):
            kept = {one for one in found if one not in dropped or one.chance >= SURE}
            for span, answer in answered:
                near = [one for one in within[span] if one in kept]
                for new in _located(text, span, answer["add"]):
                    overlapped = [old for old in near if old.start < new.end and new.start < old.end]
                    if all(old.chance < SURE for old in overlapped):
                        kept.difference_update(overlapped)
                        kept.add(new)
                        near.append(new)
            found = list(kept)
        return self._rules.typed(found)

    def describe(self, entities: Sequence[Entity]) -> list[Entity]:
        """A term that the model knows gets a general description, and any other one from the paper's context."""
        described = {entity.position: entity for entity in self._rules.describe(entities)}
        if not self.llm.is_up_to(prompts.DOUBLE_CHECK):
            return list(described.values())  # Descriptions are for finding pairs, which this model cannot judge.
        names = [entity for entity in entities if entity.kind != "other"]
        answers = self._ask(prompts.KNOWLEDGE, [Question(passages.term(entity)) for entity in names])
        known = {entity.position for entity, answer in zip(names, answers, strict=True) if answer and answer["known"]}
        for task, is_known in ((prompts.GENERAL_DESCRIPTION, True), (prompts.DETAILED_DESCRIPTION, False)):
            asked = [entity for entity in entities if (entity.position in known) == is_known]
            questions = [
                Question(
                    {**passages.term(entity), "sentence": passages.marked(self.reading, entity.phrase)},
                    {} if is_known else passages.section_context(self.reading, entity.phrase),
                )
                for entity in asked
            ]
            for entity, answer in zip(asked, self._ask(task, questions), strict=True):
                if answer:
                    described[entity.position] = replace(entity, description=answer["description"], is_defined=True)
                    self.helped.add(task.name)
        return list(described.values())

    def judge(
        self, phrases: Sequence[Phrase], entities: Sequence[Entity], embedder: Embedder, threshold: float
    ) -> list[Judgement]:
        by_rules = self._rules.judge(phrases, entities, embedder, threshold)
        if not self.llm.is_up_to(prompts.DOUBLE_CHECK):
            return by_rules
        entity_of = {position: entity for entity in entities for position in entity.mentions}
        ruled = {(entity_of[known.first].position, known.second) for known in by_rules}
        pairs = by_rules + [
            new for new in _alike(entities, embedder, threshold) if (new.first, new.second) not in ruled
        ]
        context = passages.front_matter(self.reading)
        sides = {position: entity_of[position] for pair in pairs for position in (pair.first, pair.second)}
        shown = {position: passages.side(self.reading, entity, phrases[position]) for position, entity in sides.items()}
        questions = [Question({"a": shown[pair.first], "b": shown[pair.second]}, context) for pair in pairs]
        answers = self._ask(prompts.DOUBLE_CHECK, questions)
        named = [
            (known, a["same"]) for known, a in zip(by_rules, answers, strict=False) if a and known.cosine is not None
        ]
        alike = [same for known, same in named if known.same]
        unlike = [not same for known, same in named if not known.same and _numbers_differ(phrases, known)]
        if not any(answers) or not self._agrees(prompts.DOUBLE_CHECK, alike, unlike):
            return by_rules
        return [
            replace(pair, same=answer["same"], reason=answer["reason"], judge=self.llm.model) if answer else pair
            for number, (pair, answer) in enumerate(zip(pairs, answers, strict=True))
            if answer or number < len(by_rules)
        ]

    def relate(self, phrases: Sequence[Phrase], concepts: Sequence[Concept]) -> list[Statement]:
        by_rules = self._rules.relate(phrases, concepts)
        casts = list(_casts(phrases, concepts))
        questions = [self._about(cast, phrases, concepts) for cast in casts]
        stated: list[Statement] = []
        read: set[int] = set()
        for cast, question, answer in zip(casts, questions, self._ask(prompts.RELATIONS, questions), strict=True):
            read.update(cast if answer else ())
            stated += [
                Statement(
                    cast[r["subject"] - 1],
                    r["predicate"],
                    cast[r["object"] - 1],
                    r["words"],
                    MODELS_SCORE,
                    self.llm.model,
                )
                for r in (answer["relations"] if answer else ())
                if prompts.is_stated(r, question)
            ]
        # What the authors say of their own work has its subject in another sentence, which the model did not see.
        judged = {
            s
            for s in by_rules
            if {s.subject, s.object} <= read and phrases[s.subject].sentence == phrases[s.object].sentence
        }
        pairs = set(map(_ends, stated))
        if not read or not self._agrees(prompts.RELATIONS, [_ends(s) in pairs for s in judged if s.score >= SURE]):
            return by_rules
        kept = [said for said in by_rules if said not in judged or said.score >= SURE]
        pairs = set(map(_ends, kept))
        new = self._rules.of_known_concepts([said for said in stated if _ends(said) not in pairs], phrases, concepts)
        return sorted(kept + new, key=lambda said: max(_ends(said)))

    def _about(self, cast: Sequence[int], phrases: Sequence[Phrase], concepts: Sequence[Concept]) -> Question:
        start = phrases[cast[0]].start
        entities = {str(number): _known_as(phrases[p].text, concepts[p].label) for number, p in enumerate(cast, 1)}
        sentence = excerpt(self.reading.text, self.reading.sentence_span(start), start)
        return Question({"sentence": sentence, "entities": entities})

    def _ask(self, task: Task, questions: Sequence[Question]) -> list[Answer | None]:
        return _answers(self.llm, task, questions, self.reading.manuscript.id)

    def _agrees(self, task: Task, *sorts: Sequence[bool]) -> bool:
        """Each sort has, for some cases that the rules are sure of, whether the model agreed."""
        for agreed in sorts:
            if (against := agreed.count(False)) >= _FEWEST_TO_TELL and against > len(agreed) / 3:
                warn(
                    f"{self.reading.manuscript.id}: {self.llm.model} went against {against} of {len(agreed)} cases "
                    f"that the rules are sure of ({task.name}), so their result is kept."
                )
                return False
        self.helped.add(task.name)
        return True


def judge_terms(llm: LLM, pairs: Sequence[tuple[StoredTerm, StoredTerm]], by_rules: Sequence[Verdict]) -> list[Verdict]:
    """The model's verdicts on pairs of terms from two papers, where it gives them."""

    def side(term: StoredTerm) -> dict[str, str]:
        return {"term": term.name, "paper": term.title, "passage": term.description}

    verdicts = list(by_rules)
    places = sorted(range(len(pairs)), key=lambda place: pairs[place][0].paper)
    for paper, members in groupby(places, key=lambda place: pairs[place][0].paper):
        asked = list(members)
        questions = [Question({"a": side(pairs[place][0]), "b": side(pairs[place][1])}) for place in asked]
        for place, answer in zip(asked, _answers(llm, prompts.DOUBLE_CHECK, questions, paper), strict=True):
            if answer:
                verdicts[place] = replace(
                    verdicts[place], same=answer["same"], reason=answer["reason"], judge=llm.model
                )
    return verdicts


def _answers(llm: LLM, task: Task, questions: Sequence[Question], paper_id: str) -> list[Answer | None]:
    if questions and llm.is_up_to(task):
        try:
            return llm.ask(task, questions, owner_of(paper_id))
        except PoorAnswers as error:
            warn(f"{paper_id}: {error} The rules' result is kept.")
    return [None] * len(questions)


def _located(text: str, sentence: tuple[int, int], terms: Sequence[str]) -> Iterator[Found]:
    """Offsets are found here, since models cannot count."""
    for term in sorted(terms, key=len, reverse=True):
        if prompts.is_term(term, passages.squeezed(text, *sentence)):
            words = r"\s+".join(map(re.escape, re.sub(r"(?i)^(?:the|an?) ", "", term).split()))
            matches = re.compile(rf"(?<![\w-]){words}(?![\w-])", re.IGNORECASE).finditer(text, *sentence)
            yield from (Found(*match.span()) for match in matches)


def _alike(entities: Sequence[Entity], embedder: Embedder, threshold: float) -> Iterator[Judgement]:
    """The pairs that the model has described alike, not judged yet."""
    first_alike: dict[tuple[str, str], Entity] = {}
    for entity in entities:
        # Mentions described in the very same words are compared with the first, and not each with each.
        if (
            entity.is_defined
            and (first := first_alike.setdefault((entity.phrase.key, entity.description), entity)) is not entity
        ):
            yield Judgement(first.position, entity.position, False, "", "")
    rows = list(first_alike.values())
    vectors = embedder.embed([f"{entity.phrase.text}: {entity.description}" for entity in rows])
    for one, other in similarity.close_pairs(vectors, threshold):
        yield Judgement(rows[one].position, rows[other].position, False, "", "", similarity.cosine(vectors, one, other))


def _numbers_differ(phrases: Sequence[Phrase], pair: Judgement) -> bool:
    one, other = (re.findall(r"\d+", phrases[position].key) for position in (pair.first, pair.second))
    return bool(one and other) and one != other


def _casts(phrases: Sequence[Phrase], concepts: Sequence[Concept]) -> Iterator[list[int]]:
    """The mentions of each sentence that has two concepts."""
    for _, members in groupby(range(len(phrases)), key=lambda position: phrases[position].sentence):
        cast = list(members)[:_MAX_ENTITIES]
        if len({concepts[position].iri for position in cast}) > 1:
            yield cast


def _ends(said: Statement) -> frozenset[int]:
    return frozenset((said.subject, said.object))


def _known_as(text: str, label: str) -> str:
    return text if text.casefold() == label.casefold() else f"{text} (that is, {label})"
