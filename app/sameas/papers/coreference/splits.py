"""A person's decision that some mentions do not belong with the rest. It outlives rebuilds."""

import getpass
import hashlib
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from sameas.errors import NotFound, UsageError
from sameas.names.normalise import fold, name_key
from sameas.papers.coreference.merging import label_of, with_concepts
from sameas.papers.results import Concept, Paper


@dataclass(frozen=True)
class Split:
    """`marks` select mentions by name or by sentence, not by offset, so they hold when the paper is edited."""

    marks: tuple[str, ...]
    made_by: str
    made_at: str


def applied(paper: Paper, splits: Sequence[Split]) -> Paper:
    """The paper with the method's groups cut as the splits say. A concept that keeps its IRI keeps its link."""
    groups = [mention.group for mention in paper.mentions]
    regrouped = with_concepts(paper, list(zip(groups, parts(paper, splits), strict=True)))
    old = {(concept.iri, concept.label): concept for concept in paper.concepts if concept.entity}
    concepts = tuple(
        replace(new, entity=same.entity, score=same.score) if (same := old.get((new.iri, new.label))) else new
        for new in regrouped.concepts
    )
    return replace(regrouped, concepts=concepts)


def parts(paper: Paper, splits: Sequence[Split]) -> list[int | None]:
    """For each mention, the last split that moved it. "it" follows what it points to, unless it was moved later."""
    if not splits:
        return [None] * len(paper.mentions)
    latest = {mark: number for number, split in enumerate(splits) for mark in split.marks}
    # A split outlives a release that spells Greek letters or plurals in another way.
    present = {_name_mark(mention.key) for mention in paper.mentions}
    respelled = {_loosely(mark): number for mark, number in latest.items() if mark not in present}
    latest |= {mark: respelled[_loosely(mark)] for mark in present - latest.keys() if _loosely(mark) in respelled}
    pointers = {link.second: link.first for link in paper.judgements if link.same and link.cosine is None}
    moved: list[int | None] = []
    for position, (mention, own_mark) in enumerate(zip(paper.mentions, _mention_marks(paper), strict=True)):
        numbers = [latest.get(own_mark)]
        if mention.kind != "other":
            numbers.append(latest.get(_name_mark(mention.key)))
        elif position in pointers and paper.mentions[pointers[position]].group == mention.group:
            numbers.append(moved[pointers[position]])
        moved.append(max((number for number in numbers if number is not None), default=None))
    return moved


def decide(paper: Paper, concept: Concept, names: Sequence[str], offsets: Sequence[int]) -> list[Split]:
    """One split for the given names and offsets together; with neither, one for each name of the concept."""
    own_marks = _mention_marks(paper)

    def mark(position: int) -> str:
        mention = paper.mentions[position]
        return own_marks[position] if mention.kind == "other" else _name_mark(mention.key)

    chosen = [mark(position) for name in names for position in _called(paper, concept, name)]
    chosen += [own_marks[_at(paper, concept, offset)] for offset in offsets]
    every = list(dict.fromkeys(map(mark, concept.mentions)))
    if not chosen and len(every) > 1:
        return [_split([one]) for one in every]
    if not chosen or all({mark(position), own_marks[position]}.intersection(chosen) for position in concept.mentions):
        raise UsageError(
            f"That would leave {concept.label!r} as it is: its mentions have one name, or all were chosen. "
            "Choose single mentions with --at; `sameas paper explain` shows their offsets."
        )
    return [_split(chosen)]


def _called(paper: Paper, concept: Concept, name: str) -> list[int]:
    wanted = fold(label_of(name))
    positions = [p for p in concept.mentions if fold(label_of(paper.mentions[p].text)) == wanted]
    if not positions:
        known = ", ".join(dict.fromkeys(label_of(paper.mentions[position].text) for position in concept.mentions))
        raise NotFound(f"{concept.label!r} has no mention {name!r}. It has: {known}.")
    return positions


def _at(paper: Paper, concept: Concept, offset: int) -> int:
    for position in concept.mentions:
        if paper.mentions[position].start <= offset < paper.mentions[position].end:
            return position
    raise NotFound(f"{concept.label!r} has no mention at {offset}. `sameas paper explain` shows the offsets.")


def _split(marks: Sequence[str]) -> Split:
    try:
        person = getpass.getuser()
    except (OSError, KeyError):  # A container's user may have no name.
        person = "unknown"
    return Split(tuple(dict.fromkeys(marks)), person, datetime.now(UTC).isoformat(timespec="seconds"))


def _name_mark(key: str) -> str:
    return f"name:{key}"


def _loosely(mark: str) -> str:
    return re.sub("[ s]", "", name_key(mark))


def _mention_marks(paper: Paper) -> list[str]:
    seen: Counter[str] = Counter()
    marks = []
    for mention in paper.mentions:
        digest = hashlib.sha256(f"{mention.text}\n{paper.sentence_of(mention)}".encode()).hexdigest()[:16]
        seen[digest] += 1
        marks.append(f"mention:{digest}:{seen[digest]}")
    return marks
