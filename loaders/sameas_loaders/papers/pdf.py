"""The parts of a paper in PDF, told apart by their type: size, weight and place."""

import re
from pathlib import Path

from sameas_loaders.papers.manuscript import ABSTRACT, REFERENCES, Outline, split_authors
from sameas_loaders.papers.plain import is_heading, is_usual_heading
from sameas_loaders.pdf import Block, read_blocks

_NUMBERED = re.compile(r"(?:\d{1,2}(?:\.\d{1,2})+\.?|[IVX]+\.|[A-H]\.) [A-Z]")
_FIRST_SECTION = re.compile(r"(?:1|I)(?:\.\d?)? ")
_AFFILIATION = re.compile(r"@|\b(?:Universit|Institut|Department|School|College|Laborator|Cent(?:er|re)|Inc\b)")


def pdf_outline(path: Path) -> Outline:
    blocks = read_blocks(path)
    outline = Outline()
    start = _read_title_page(blocks, outline)
    in_references = False
    for block in blocks[start:]:
        in_abstract = bool(outline.sections) and outline.sections[-1] == ("Abstract", [])
        if _is_heading(block) and not (in_references and block.size < 1.04 and not block.bold):
            outline.add_heading(block.text)
            in_references = bool(REFERENCES.fullmatch(block.text))
        elif (block.is_body and _is_prose(block.text)) or in_abstract or _is_front_matter(block):
            rest = block.text.removeprefix(block.lead).lstrip()
            if (
                is_heading(block.lead.rstrip(".:"))
                and rest[:1].isupper()
                and not (in_references or _is_front_matter(block) or in_abstract)
            ):
                outline.add_heading(block.lead.rstrip(".:"))
                outline.add_paragraph(rest)
            else:
                outline.add_paragraph(block.text)
    return outline


def _read_title_page(blocks: list[Block], outline: Outline) -> int:
    """Fill in title and authors, and tell where the text begins."""
    first_page = [block for block in blocks if block.page == blocks[0].page and len(block.text) > 3]
    title = max(first_page, key=lambda block: round(block.size, 1), default=None)
    if title is None or not (title.size > 1.1 or title.bold) or is_usual_heading(title.text):
        return 0
    outline.title = title.text
    after_title = blocks.index(title) + 1
    for index, block in enumerate(blocks[after_title:], after_title):
        if ABSTRACT.match(block.text) or _is_first_heading(block) or block.page > title.page:
            return index
        if _is_opening_prose(block):
            before = blocks[index - 1]
            has_heading = index > after_title + 1 and _is_heading(before) and not _AFFILIATION.search(before.text)
            return index - (has_heading and before.size != blocks[after_title].size)
        byline = blocks[after_title]
        if (block.size, block.bold) == (byline.size, byline.bold) and (names := _names(block)):
            outline.authors += names
    return after_title


def _is_first_heading(block: Block) -> bool:
    """An affiliation may have the number 1 too."""
    number = _FIRST_SECTION.match(block.text)
    if is_usual_heading(block.text[number.end() if number else 0 :]):
        return True
    return bool(number) and _is_heading(block) and not (_AFFILIATION.search(block.text) or "," in block.text)


def _is_opening_prose(block: Block) -> bool:
    words = block.text.split()
    small = sum(map(str.islower, words))
    if block.lines > 1 and block.text.endswith(".") and small > 12:
        return True
    return block.is_body and small > max(7, 0.7 * len(words)) and not _AFFILIATION.search(block.text)


def _names(block: Block) -> list[str]:
    # A raised "ID" after a name is the ORCID badge. Names set side by side have only space between them.
    cells = [cell for cell in block.cells if not _AFFILIATION.search(cell)]
    text = " ".join(cells) if "," in block.text else ",".join(cells)
    return split_authors(re.sub(r"(?<=[a-z])ID\b", "", text))


def _is_heading(block: Block) -> bool:
    if block.lines > 3 or block.is_caption or sum(map(str.isalpha, block.text)) < 4:
        return False
    if is_usual_heading(block.text) or REFERENCES.fullmatch(block.text):
        return block.size > 0.75 and not block.text.islower()
    stands_out = block.size > 1.08 or (block.size > 0.95 and (block.bold or block.text.isupper()))
    return is_heading(block.text) and (stands_out or (block.is_body and bool(_NUMBERED.match(block.text))))


def _is_front_matter(block: Block) -> bool:
    return block.page < 2 and bool(re.match(r"abstract|key ?words|index terms", block.text, re.IGNORECASE))


def _is_prose(text: str) -> bool:
    """Formulas and the rows of tables are mostly not words."""
    words = re.findall(r"[^\W\d_]{2,}", text)
    return sum(map(len, words)) > len(text) / 2 and (len(words) > 4 or text.endswith("."))
