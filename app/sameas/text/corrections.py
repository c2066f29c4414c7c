"""People's decisions about mentions.

A decision is tied to the mention's words and to which occurrence of them it is, so it outlives edits elsewhere.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, takewhile

from sameas.errors import NotFound
from sameas.kb.links import Decision
from sameas.text.results import LinkedDocument, Mention


def scope_of(document_key: str) -> str:
    return f"document:{document_key}"


def place_of(text: str, start: int, end: int) -> str:
    earlier = sum(1 for _ in takewhile(lambda found: found < start, _occurrences(text, text[start:end])))
    return f"{earlier} {text[start:end]}"


def spans_named(document: LinkedDocument, name: str) -> list[tuple[int, int]]:
    """The span written as START-END, or the mentions with these words, or else wherever the text has them."""
    if offsets := re.fullmatch(r"(\d+)-(\d+)", name):
        return [(int(offsets[1]), int(offsets[2]))]
    spans = [(mention.start, mention.end) for mention in document.mentions if mention.text == name]
    spans = spans or [found.span() for found in re.finditer(rf"(?<!\w){re.escape(name)}(?!\w)", document.text) if name]
    if not spans:
        raise NotFound(f"{document.id} does not have the words {name!r}. `sameas text show` lists its mentions.")
    return spans


def with_decisions(
    text: str, mentions: Sequence[Mention], decisions: Mapping[str, Decision], fixed: bool
) -> list[Mention]:
    """A decided mention replaces those that it overlaps, unless the spans are `fixed` because they were given."""
    result = list(mentions)
    for place, decision in sorted(decisions.items()):
        earlier, _, words = place.partition(" ")
        start = next(islice(_occurrences(text, words), int(earlier), None), None)
        if start is None:
            continue
        end = start + len(words)
        same = [mention for mention in result if (mention.start, mention.end) == (start, end)]
        found = same[0] if same else Mention(start=start, end=end, text=words, entity=None)
        description = next((c.description for c in found.candidates if c.entity == decision.iri), None)
        decided = replace(
            found, entity=decision.iri, name=decision.name, description=description, score=1.0, confirmed=True
        )
        if same:
            result = [decided if mention in same else mention for mention in result]
        elif not fixed:
            result = [m for m in result if m.end <= start or m.start >= end or m.confirmed]
            result = sorted([*result, decided], key=lambda mention: mention.start)
    return result


def _occurrences(text: str, words: str) -> Iterator[int]:
    found = text.find(words)
    while found >= 0:
        yield found
        found = text.find(words, found + 1)
