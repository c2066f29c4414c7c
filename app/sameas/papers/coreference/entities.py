"""An entity for each mention, merged where the names are the same."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sameas.papers.mentions.phrases import Phrase
from sameas.papers.results import KINDS, Kind


@dataclass(frozen=True)
class Entity:
    """The mentions of one name, or one mention of the class "other". It is known by the position of the first."""

    mentions: tuple[int, ...]
    phrase: Phrase  # The first mention, which gives the label.
    kind: Kind
    types: tuple[str, ...]
    description: str = ""
    is_defined: bool = False  # Whether the description is a model's, and not just a sentence of the paper.

    @property
    def position(self) -> int:
        return self.mentions[0]


def merge_same_names(phrases: Sequence[Phrase]) -> list[Entity]:
    """Within a paper a name has one meaning, but "it" has as many as it has mentions."""
    by_name: dict[str | int, list[int]] = {}
    for position, phrase in enumerate(phrases):
        by_name.setdefault(position if phrase.kind == "other" else phrase.key, []).append(position)
    return [
        Entity(
            mentions=tuple(positions),
            phrase=phrases[positions[0]],
            kind=prevailing_kind(phrases[position].kind for position in positions),
            types=distinct(type_ for position in positions for type_ in phrases[position].types),
        )
        for positions in by_name.values()
    ]


def prevailing_kind(kinds: Iterable[Kind]) -> Kind:
    return min(kinds, key=KINDS.index)


def distinct(texts: Iterable[str]) -> tuple[str, ...]:
    """In order, and without those that differ only in case."""
    first: dict[str, str] = {}
    for text in texts:
        first.setdefault(text.casefold(), text)
    return tuple(first.values())
