"""A paper as every reader gives it: one text, and the places of its parts."""

import re
import unicodedata
from dataclasses import dataclass, field

MAX_CHARACTERS = 2_000_000

_NUMBERING = r"(?:(?:\d{1,2}(?:\.\d{1,2})*|[IVX]+|[A-H](?:\.\d+)*)\.?\s+)?"
REFERENCES = re.compile(
    _NUMBERING + r"(?:references?(?: and notes| cited)?|bibliography|(?:works|literature) cited)[:.]?", re.IGNORECASE
)
ABSTRACT = re.compile(r"(?:abstract|a b s t r a c t)\b[:.—– -]*", re.IGNORECASE)
KEYWORDS = re.compile(r"(?:key ?words?|index terms)\s*[:.—–-]\s*", re.IGNORECASE)
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\xad\u200b\u2060\ufeff]")


@dataclass(frozen=True)
class Section:
    """`start` and `end` enclose the section's paragraphs; its heading stands before them."""

    title: str
    start: int
    end: int


@dataclass(frozen=True)
class Span:
    start: int
    end: int
    type: str | None = None


@dataclass(frozen=True)
class Manuscript:
    id: str
    text: str
    sections: tuple[Section, ...]
    source: str = ""
    title: str = ""
    authors: tuple[str, ...] = ()
    keywords: tuple[str, ...] = ()
    abstract: str = ""
    spans: tuple[Span, ...] | None = None  # Mentions marked in the input; None if they are to be found.


@dataclass
class Outline:
    """What a reader fills in as it goes through a file."""

    title: str = ""
    authors: list[str] = field(default_factory=list)
    keywords: list[str] = field(default_factory=list)
    sections: list[tuple[str, list[str]]] = field(default_factory=list)

    def add_heading(self, heading: str) -> None:
        heading = tidy(heading)
        self.sections.append(("Abstract" if ABSTRACT.fullmatch(heading) else heading, []))

    def add_paragraph(self, paragraph: str) -> None:
        paragraph = tidy(paragraph)
        heading = self.sections[-1][0] if self.sections else ""
        label = KEYWORDS.match(paragraph)
        if label or KEYWORDS.fullmatch(heading + ":"):
            self.keywords += split_list(paragraph[label.end() if label else 0 :])
        elif any(character.isalpha() for character in paragraph):
            run_in = re.match(r"(?:Abstract|ABSTRACT) ?[:.—–-] ?(?=\w)", paragraph)
            if run_in or not self.sections:
                self.add_heading("Abstract" if run_in else "")
            self.sections[-1][1].append(paragraph[run_in.end() if run_in else 0 :])


def tidy(text: str) -> str:
    """One line of text, without the empty brackets and stray spaces that removed citations leave."""
    text = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
    text = re.sub(r"(?:^| )[(\[][ ,;–-]{0,40}[)\]]", "", text)
    return re.sub(r" ([,.;:)])(?= |$|[,.;])", r"\1", text).strip()


def split_list(text: str) -> list[str]:
    """The names or keywords in a list written as prose."""
    return [item for part in re.split(r"[,;·•]", text) if (item := tidy(part).strip(" ."))]


def split_authors(text: str) -> list[str]:
    names = split_list(re.sub(r"\band\b|&", ",", re.sub(r"[\d*∗†‡§¶☯]", "", text)))
    return [name for name in names if "@" not in name and 1 < len(name.split()) < 6]


def assemble(paper_id: str, source: str, outline: Outline) -> Manuscript:
    """Title, headings and paragraphs as one text, with a blank line between them and the references left out."""
    title = tidy(outline.title)
    parts, sections = [title] if title else [], []
    length = len(title) + 2 if title else 0
    abstract = ""
    for heading, paragraphs in outline.sections:
        if REFERENCES.fullmatch(heading) or KEYWORDS.fullmatch(heading + ":") or not (paragraphs or heading):
            continue
        if not paragraphs:
            parts.append(heading)
            length += len(heading) + 2
            continue
        body = "\n\n".join(paragraphs)
        start = length + len(heading) + 2 if heading else length
        parts += [heading, body] if heading else [body]
        sections.append(Section(heading, start, start + len(body)))
        length = start + len(body) + 2
        if heading == "Abstract" and not abstract:
            abstract = body
    authors, keywords = (
        tuple(dict.fromkeys(filter(None, map(tidy, items)))) for items in (outline.authors, outline.keywords)
    )
    return Manuscript(paper_id, "\n\n".join(parts), tuple(sections), source, title, authors, keywords, abstract)
