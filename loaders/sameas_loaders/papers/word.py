"""A paper in a Word file."""

from pathlib import Path

from sameas_loaders.papers.manuscript import Outline, split_authors
from sameas_loaders.papers.plain import is_usual_heading, plain_outline
from sameas_loaders.word import read_paragraphs

_NOT_PROSE = ("toc ", "table of figures", "bibliography", "endnote bibliography")


def word_outline(path: Path) -> Outline:
    paragraphs = [each for each in read_paragraphs(path) if not each.style.startswith(_NOT_PROSE)]
    # Some templates set the whole paper in a table.
    paragraphs = [each for each in paragraphs if not each.is_aside] or paragraphs
    headed = next((n for n, each in enumerate(paragraphs) if each.style.startswith("heading")), None)
    if headed is None:  # Its headings are only bold, and known by their shape.
        return plain_outline("\n\n".join(" ".join(each.text.split()) for each in paragraphs))
    outline, first = Outline(), paragraphs[0]
    has_title = any(each.style == "title" for each in paragraphs)
    is_numbered = first.text[0].isdigit()
    if not (has_title or is_numbered or is_usual_heading(first.text) or first.text[-1] == "." or len(first.text) > 250):
        outline.title = paragraphs.pop(0).text
    for each in paragraphs:
        if each.style == "title" and not outline.title:
            outline.title = each.text
        elif each.style in ("author", "authors"):
            outline.authors += split_authors(each.text)
        elif each.style.startswith("heading") or is_usual_heading(each.text):
            outline.add_heading(each.text)
        else:
            if each.style == "abstract" and not any(heading == "Abstract" for heading, _ in outline.sections):
                outline.add_heading("Abstract")
            outline.add_paragraph(each.text)
    if any(heading == "Abstract" for heading, _ in outline.sections) and not outline.sections[0][0]:
        byline = outline.sections.pop(0)[1][0]
        outline.authors = outline.authors or split_authors(byline)
    return outline
