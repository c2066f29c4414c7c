"""A paper's text cut into sentences and tagged words, with the acronyms that it defines."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from sameas.language.acronyms import Definition, definitions
from sameas.language.sentences import sentence_spans
from sameas.language.tagging import Token, tag
from sameas_loaders.papers import Manuscript, Section


@dataclass(frozen=True)
class Reading:
    manuscript: Manuscript
    sentences: list[tuple[int, int]]
    tokens: list[Token]
    token_starts: list[int]
    acronyms: list[Definition]

    @property
    def text(self) -> str:
        return self.manuscript.text

    def token_range(self, start: int, end: int) -> range:
        """The tokens that overlap these offsets."""
        first = bisect_right(self.token_starts, start) - 1
        if first < 0 or self.tokens[first].end <= start:
            first += 1
        return range(first, bisect_left(self.token_starts, end))

    def word(self, index: int) -> str:
        return self.tokens[index].text.lower() if 0 <= index < len(self.tokens) else ""

    def tag(self, index: int) -> str:
        return self.tokens[index].tag if 0 <= index < len(self.tokens) else "."

    def sentence_number(self, offset: int) -> int:
        return max(0, bisect_right(self.sentences, offset, key=lambda span: span[0]) - 1)

    def sentence_span(self, offset: int) -> tuple[int, int]:
        return self.sentences[self.sentence_number(offset)] if self.sentences else (0, 0)

    def section_at(self, offset: int) -> Section:
        sections = self.manuscript.sections
        index = bisect_right(sections, offset, key=lambda section: section.start) - 1
        return sections[index] if index >= 0 else Section("", 0, sections[0].start if sections else len(self.text))


def read(manuscript: Manuscript) -> Reading:
    text = manuscript.text
    tokens = tag(text)
    return Reading(manuscript, sentence_spans(text), tokens, [token.start for token in tokens], definitions(text))
