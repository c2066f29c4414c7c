"""From cliques to concepts: who is merged with whom, what the result is called, and its IRI."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from urllib.parse import quote

from sameas.names.normalise import fold
from sameas.papers.coreference.entities import Entity, distinct, prevailing_kind
from sameas.papers.results import Concept, Judgement, Paper, PaperMention, Relation
from sameas.papers.vocabulary import DETERMINERS

_MAX_SLUG = 60
_MAX_LABEL = 300


def merged_groups(
    entities: Sequence[Entity], cliques: Iterable[Sequence[int]], judgements: Sequence[Judgement]
) -> list[int]:
    """For each mention, the position of the first mention in its group: same name, then clique, then pointing back."""
    parent = {position: entity.position for entity in entities for position in entity.mentions}
    parent |= {position: clique[0] for clique in cliques for position in clique}

    def root(position: int) -> int:
        while parent[position] != position:
            position = parent[position]
        return position

    refused = [judgement for judgement in judgements if not judgement.same and judgement.judge != "rules"]
    for link in sorted(judgements, key=lambda judgement: judgement.second):
        # Only a group's first mention may point back, and not past a model's "no".
        if link.same and link.cosine is None and parent[link.second] == link.second:
            joined = {root(link.first), link.second}
            if not any({root(no.first), root(no.second)} == joined for no in refused):
                parent[link.second] = root(link.first)
    return [root(position) for position in range(len(parent))]


def paper_iri(paper_id: str) -> str:
    return f"urn:sameas:paper:{quote(paper_id, safe='')}"


def mention_iris(paper_id: str, spans: Iterable[tuple[int, int]]) -> list[str]:
    return _numbered(f"{paper_iri(paper_id)}/mention/{start}-{end}" for start, end in spans)


def with_concepts(paper: Paper, groups: Sequence[Hashable]) -> Paper:
    """The paper with a concept for each group of mentions, and with its relations running between those."""
    members = defaultdict(list)
    for position, group in enumerate(groups):
        members[group].append(position)
    drafts = [_concept(paper.mentions, positions) for positions in members.values()]
    # Names choose their IRIs before "it" and "model" do, and otherwise the earlier mention does.
    drafts.sort(key=lambda concept: concept.kind == "other")
    iris = _numbered(f"{paper.iri}/concept/{_slug(concept.label)}" for concept in drafts)
    concepts = sorted((replace(draft, iri=iri) for draft, iri in zip(drafts, iris, strict=True)), key=_first_mention)
    iri_of = {position: concept.iri for concept in concepts for position in concept.mentions}
    relations: dict[tuple[str, str, str, str], Relation] = {}
    for old in paper.relations:
        new = replace(old, subject=iri_of[old.subject_mention], object=iri_of[old.object_mention])
        if new.subject != new.object:
            relations.setdefault((new.subject, new.predicate, new.object, new.sentence), new)
    return replace(
        paper,
        mentions=tuple(replace(mention, concept=iri_of[position]) for position, mention in enumerate(paper.mentions)),
        concepts=tuple(concepts),
        relations=tuple(relations.values()),
    )


def naming_mention(mentions: Sequence[PaperMention], positions: Sequence[int]) -> PaperMention:
    """The first mention gives label and description, unless it is such as "a method" and a later one has a name."""
    return next((mentions[p] for p in positions if mentions[p].kind != "other"), mentions[positions[0]])


def label_of(text: str) -> str:
    first, *rest = text.split() or [text]
    is_article = bool(rest) and first.lower() in DETERMINERS and first[1:] == first[1:].lower()
    return " ".join(rest if is_article else [first, *rest])[:_MAX_LABEL]


def _concept(mentions: Sequence[PaperMention], positions: list[int]) -> Concept:
    own = [mentions[position] for position in positions]
    first = naming_mention(mentions, positions)
    names = distinct([label_of(first.text), *(label_of(mention.text) for mention in own if mention.kind != "other")])
    return Concept(
        iri="",
        label=names[0],
        kind=prevailing_kind(mention.kind for mention in own),
        aliases=names[1:],
        types=distinct(type_ for mention in own for type_ in mention.types),
        description=first.description,
        mentions=tuple(positions),
    )


def _first_mention(concept: Concept) -> int:
    return concept.mentions[0]


def _slug(label: str) -> str:
    spelled = label.replace("+", " plus ").replace("#", " sharp ")
    return re.sub(r"\W+", "-", fold(spelled))[:_MAX_SLUG].strip("-") or "concept"


def _numbered(iris: Iterable[str]) -> list[str]:
    """A repeated IRI gets .2, .3 and so on; no slug has a dot."""
    seen: Counter[str] = Counter()
    unique = []
    for iri in iris:
        seen[iri] += 1
        unique.append(iri if seen[iri] == 1 else f"{iri}.{seen[iri]}")
    return unique
