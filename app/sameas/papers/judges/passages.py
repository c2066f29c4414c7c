"""The parts of a paper that a question shows."""

from collections.abc import Iterator
from typing import Any

from sameas.papers.coreference.entities import Entity
from sameas.papers.mentions.phrases import Phrase
from sameas.papers.reading import Reading

_SECTION_PART = 4_000  # Characters, as are the next two.
_ABSTRACT = 2_000
_AROUND = 200
_MAX_TYPES = 3


def squeezed(text: str, start: int, end: int) -> str:
    return " ".join(text[start:end].split())


def prose_sentences(reading: Reading) -> Iterator[tuple[int, int]]:
    """Not the title or a heading."""
    sections = reading.manuscript.sections
    for start, end in reading.sentences if sections else ():
        if sections[0].start < end <= reading.section_at(end - 1).end:
            yield start, end


def front_matter(reading: Reading) -> dict[str, Any]:
    paper = reading.manuscript
    return {"title": paper.title, "abstract": (paper.abstract or paper.text)[:_ABSTRACT]}


def section_context(reading: Reading, phrase: Phrase) -> dict[str, Any]:
    paper, section = reading.manuscript, reading.section_at(phrase.start)
    start = section.start + max(0, phrase.start - section.start) // _SECTION_PART * _SECTION_PART
    text = squeezed(paper.text, max(section.start, start - _AROUND), min(section.end, start + _SECTION_PART + _AROUND))
    more = {"authors": paper.authors[:10], "keywords": paper.keywords[:20], "section": section.title}
    return {**front_matter(reading), **more, "section_text": text}


def term(entity: Entity) -> dict[str, Any]:
    types = [kind for kind in entity.types if kind != entity.phrase.head][:_MAX_TYPES]
    return {"term": " ".join(entity.phrase.text.split()), **({"types": types} if types else {})}


def side(reading: Reading, entity: Entity, phrase: Phrase) -> dict[str, Any]:
    """One of a pair. `phrase` is the entity's mention that is meant."""
    described = {"description": entity.description} if entity.is_defined else {}
    return {**term(entity), **described, "passage": marked(reading, phrase, _AROUND // 2)}


def marked(reading: Reading, phrase: Phrase, lead: int = 0) -> str:
    start, end = reading.sentence_span(phrase.start)
    before = reading.text[max(0, start - lead, phrase.start - _AROUND - lead) : phrase.start]
    after = reading.text[phrase.end : min(end, phrase.end + _AROUND)]
    return " ".join(f"{before}[[{phrase.text}]]{after}".split())
