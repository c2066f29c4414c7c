"""Plain text, whose title and headings are known only by their shape."""

import re

from sameas_loaders.papers.manuscript import KEYWORDS, REFERENCES, Outline, split_authors

_NUMBERED = re.compile(r"(?:\d{1,2}(?:\.\d{1,2})*\.?|[IVX]+\.)\s+[A-Z]")
_USUAL_HEADING = re.compile(
    r"(?:abstract|introduction|background|related work|(?:materials and )?methods?|results(?: and discussion)?"
    r"|discussion|conclusions?|acknowledge?ments?|appendix(?: \w)?):?",
    re.IGNORECASE,
)


def is_heading(line: str) -> bool:
    """Whether a line that stands alone is a heading."""
    words = line.split()
    if KEYWORDS.match(line) or re.search(r"[a-z]{4}[.!?] ", line):
        return False
    return 0 < len(words) <= 12 and (line[0].isupper() or bool(_NUMBERED.match(line))) and line[-1] not in '.,;:!"”'


def is_usual_heading(line: str) -> bool:
    return bool(_USUAL_HEADING.fullmatch(line) or REFERENCES.fullmatch(line))


def plain_outline(text: str) -> Outline:
    outline = Outline()
    blocks = [block for lines in _paragraphs(text) for block in _headings_apart(lines)]
    if len(blocks) > 1 and len(blocks[0]) < 250 and blocks[0][-1] != "." and not is_usual_heading(blocks[0]):
        outline.title = blocks.pop(0)
        if len(blocks) > 1 and _is_byline(blocks[0], blocks[1]):
            outline.authors = split_authors(blocks.pop(0))
    in_references = False
    for index, block in enumerate(blocks):
        if is_usual_heading(block) or (is_heading(block) and not in_references and index + 1 < len(blocks)):
            outline.add_heading(block)
            in_references = bool(REFERENCES.fullmatch(block))
        else:
            outline.add_paragraph(block)
    return outline


def _is_byline(block: str, following: str) -> bool:
    names = split_authors(block)
    capitalized = all(name[0].isupper() and name.split()[-1][0].isupper() for name in names)
    return bool(names) and capitalized and block[-1] != "." and (len(names) > 1 or is_usual_heading(following))


def _paragraphs(text: str) -> list[list[str]]:
    paragraphs: list[list[str]] = [[]]
    for line in text.split("\n"):
        if re.search(r"\w", line):
            paragraphs[-1].append(" ".join(line.split()))
        elif paragraphs[-1]:
            paragraphs.append([])
    return paragraphs


def _headings_apart(lines: list[str]) -> list[str]:
    """Wrapped lines are joined, but a heading is one even with no blank line round it."""
    blocks: list[list[str]] = [[]]
    for line in lines:
        if (line[0].isupper() and is_usual_heading(line)) or (_NUMBERED.match(line) and is_heading(line)):
            blocks += [[line], []]
        else:
            blocks[-1].append(line)
    return [re.sub(r"(?<=[a-z]-)\n(?=[a-z])", "", "\n".join(block)).replace("\n", " ") for block in blocks if block]
