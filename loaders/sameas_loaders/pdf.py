"""A PDF's text in reading order: columns followed, hyphens mended, running heads and page numbers left out."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.messages import some, warn
from sameas_loaders.pdf_lines import Line, read_pages

_EDGE_ROWS = 2
_SENTENCE_END = re.compile(r"[.!?:][\"”’)\]]?$")
_CAPTION = re.compile(r"(?:Figure|Fig\.?|Table|Algorithm|Listing) ?[A-Z]?\d+[.:]")


@dataclass(frozen=True)
class Block:
    """A paragraph, a heading or another run of lines in one style."""

    text: str
    page: int
    size: float  # Relative to the body text.
    bold: bool
    lines: int
    cells: tuple[str, ...]  # Its lines, cut where they have a wide space.
    lead: str  # A bold heading that is run into its first line.

    @property
    def is_caption(self) -> bool:
        return bool(_CAPTION.match(self.text))

    @property
    def is_body(self) -> bool:
        return abs(self.size - 1) < 0.04 and not self.bold and not self.is_caption


def read_pdf_text(path: Path) -> str:
    """The running text, with a blank line between paragraphs."""
    return "\n\n".join(block.text for block in read_blocks(path))


def read_blocks(path: Path) -> list[Block]:
    pages = read_pages(path)
    lines = [line for page in _without_running_heads(pages) for line in _in_reading_order(page)]
    if not any(character.isalpha() for line in lines for character in line.text):
        cure = "Run it through OCR first, for example with ocrmypdf."
        raise InputError(path, "the PDF has no text, so it is probably a scan", cure)
    if blank := [number for number, page in enumerate(pages, 1) if not page]:
        warn(f"{path}: there is no text on page {some(blank)}. If that is a scan, run the file through OCR first.")
    sizes: Counter[float] = Counter()
    for line in lines:
        sizes[line.size] += len(line.text)
    body_size = sizes.most_common(1)[0][0] or 1.0
    vocabulary = Counter(word for line in lines for word in re.findall(r"\w+(?:-\w+)*", line.text.lower()))
    blocks = []
    for run in _runs(lines):
        text = run[0].text
        for line in run[1:]:
            text = _joined(text, line.text, vocabulary)
        cells = tuple(cell for line in run for cell in line.cells)
        blocks.append(Block(text, run[0].page, run[0].size / body_size, run[0].bold, len(run), cells, run[0].lead))
    return _rejoined(blocks, vocabulary)


def _without_running_heads(pages: list[list[Line]]) -> list[list[Line]]:
    """A running head or page number stands at a page's edge and recurs there on other pages, but for its digits."""
    seen: defaultdict[tuple[str, int], list[Line]] = defaultdict(list)
    for page in pages:
        rows = sorted({round(line.baseline) for line in page})
        for line in page:
            if round(line.baseline) in rows[:_EDGE_ROWS] + rows[-_EDGE_ROWS:]:
                seen[re.sub(r"\d+", "0", line.text), round(line.baseline / 20)].append(line)
    often = max(2, min(4, len(pages) // 3))
    heads = {line for alike in seen.values() if len({line.page for line in alike}) >= often for line in alike}
    return [[line for line in page if line not in heads] for page in pages]


def _in_reading_order(page: list[Line]) -> list[Line]:
    """Most programs draw a column at a time. A page drawn row by row, across both columns, is sorted."""
    if not page:
        return page
    left, right = min(line.left for line in page), max(line.right for line in page)
    middle = (left + right) / 2
    sides = [0 if line.right < middle else 1 if line.left > middle else None for line in page]
    wide = [side for side, line in zip(sides, page, strict=True) if line.right - line.left > (right - left) / 4]
    if sum(pair == (0, 1) for pair in pairwise(wide)) < max(3, len(wide) / 4):
        return page
    across = [line.baseline for side, line in zip(sides, page, strict=True) if side is None]

    def place(item: tuple[int | None, Line]) -> tuple[int, int, float]:
        side, line = item
        return sum(baseline >= line.baseline for baseline in across), -1 if side is None else side, -line.baseline

    return [line for _, line in sorted(zip(sides, page, strict=True), key=place)]


def _runs(lines: list[Line]) -> list[list[Line]]:
    steps = Counter(round((upper.baseline - lower.baseline) / (upper.size or 1), 1) for upper, lower in pairwise(lines))
    leading = next((step for step, _ in steps.most_common() if 0.9 < step < 2.6), 1.2)
    runs: list[list[Line]] = []
    for line in lines:
        if runs and _same_block(runs[-1], line, leading):
            runs[-1].append(line)
        else:
            runs.append([line])
    return runs


def _same_block(run: list[Line], line: Line, leading: float) -> bool:
    last = run[-1]
    drop = last.baseline - line.baseline
    if line.page != last.page or abs(line.size - last.size) > 0.3:
        return False
    if abs(drop) < 0.3 * line.size:  # A heading's number, or a loosely justified line.
        return line.bold == last.bold and 0 < line.left - last.right < 3 * line.size
    if not 0 < drop < (leading + 0.25) * line.size or line.left > last.right or line.text[0] in "•▪":
        return False
    if line.lead and not line.bold and not last.bold and _SENTENCE_END.search(last.text):
        return False
    if line.bold != last.bold and not last.text.endswith("-"):
        return line.text[0].islower()
    indented = 0.7 * line.size < line.left - last.left < 4 * line.size
    stops_short = last.right < max(line.right, run[0].right) - 6 * line.size
    return not (_SENTENCE_END.search(last.text) and (indented or stops_short))


def _joined(text: str, more: str, vocabulary: Counter[str]) -> str:
    """Two lines as one. Whether a hyphen belongs to the word is judged by the rest of the document."""
    broken, rest = re.search(r"(\w+(?:-\w+)*)-$", text[-60:]), re.match(r"\w+(?:-\w+)*", more)
    if not broken or not rest:
        return text + more if re.search(r"https?://\S*[/._-]$|\w[–—]$", text[-200:]) else f"{text} {more}"
    first, second = broken[1].lower(), rest[0].lower()
    closed, hyphenated = vocabulary[first + second], vocabulary[f"{first}-{second}"]
    if closed or hyphenated:
        keep = hyphenated > closed
    elif second in ("and", "or"):
        return f"{text} {more}"
    else:
        # Each half is counted once for this very place.
        both_words = min(len(first), len(second)) > 3 and vocabulary[first] > 1 and vocabulary[second] > 1
        keep = both_words or not (rest[0][0].islower() or broken[1].isupper()) or first[-1].isdigit()
    return text + more if keep else text[:-1] + more


def _rejoined(blocks: list[Block], vocabulary: Counter[str]) -> list[Block]:
    """Mend the paragraphs that a new column, a new page, a footnote or a figure has cut in two."""
    mended: list[Block] = []
    unfinished: int | None = None
    for block in blocks:
        is_prose = block.is_body and (block.lines > 1 or bool(_SENTENCE_END.search(block.text)))
        if is_prose and unfinished is not None and block.text[0] not in "•▪" and not block.lead:
            first = mended[unfinished]
            if block.text[0].islower() or re.search(r"(?:\b[a-z]+|[,-])$", first.text[-30:]):
                text = _joined(first.text, block.text, vocabulary)
                mended[unfinished] = replace(first, text=text, lines=first.lines + block.lines)
                unfinished = None if _SENTENCE_END.search(text[-3:]) else unfinished
                continue
        if block.is_body and (is_prose or len(block.text) > 35):
            unfinished = None if _SENTENCE_END.search(block.text[-3:]) else len(mended)
        elif block.bold and block.size > 0.96 and not block.is_caption:
            unfinished = None
        mended.append(block)
    return mended
