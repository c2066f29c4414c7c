"""Papers in the forms people bring: PDF, Word, Markdown, LaTeX, JATS, TEI, plain text and JSON Lines."""

from collections.abc import Iterator
from pathlib import Path

from sameas_loaders.errors import InputError
from sameas_loaders.files import COMPRESSED_SUFFIXES, bare_stem, open_binary, plain_indents, plain_suffix, read_text
from sameas_loaders.papers.manuscript import MAX_CHARACTERS, Manuscript, Outline, Section, Span, assemble

__all__ = ["MAX_CHARACTERS", "Manuscript", "Section", "Span", "read_papers"]

_MAX_SOURCE_CHARACTERS = 10 * MAX_CHARACTERS
_UNREAD_SUFFIXES = (".doc", ".odt", ".rtf", ".epub", ".html", ".htm", ".zip", ".tar", ".tgz")
# So many papers are saved under these names that the folder must tell them apart.
_COMMON_STEMS = ("article", "fulltext", "index", "main", "manuscript", "ms", "paper", "readme")


def read_papers(path: Path) -> Iterator[Manuscript]:
    """The file's papers: one for each line of JSON Lines, and otherwise one, whose id is the file's name."""
    if plain_suffix(path) in (".jsonl", ".ndjson", ".json"):
        from sameas_loaders.papers.marked import read_marked

        yield from read_marked(path)
        return
    manuscript = assemble(_paper_id(path), str(path), _outline(path))
    if not manuscript.sections:
        raise InputError(path, "it has no text", "Check that this is the right file.")
    if len(manuscript.text) > MAX_CHARACTERS:
        raise InputError(path, f"it has over {MAX_CHARACTERS:,} characters", "Split it, for example into chapters.")
    yield manuscript


def _paper_id(path: Path) -> str:
    name = path.stem if path.suffix.lower() in COMPRESSED_SUFFIXES else path.name
    return f"{path.absolute().parent.name}/{name}" if bare_stem(path).lower() in _COMMON_STEMS else name


def _outline(path: Path) -> Outline:
    suffix = plain_suffix(path)
    with open_binary(path) as stream:
        is_pdf = stream.read(5) == b"%PDF-"
    if is_pdf or suffix == ".pdf":
        from sameas_loaders.papers.pdf import pdf_outline

        return pdf_outline(path)
    if suffix in (".xml", ".nxml", ".jats", ".tei"):
        from sameas_loaders.papers.xml import xml_outline

        return xml_outline(path)
    if suffix in (".docx", ".docm"):
        from sameas_loaders.papers.word import word_outline

        return word_outline(path)
    if suffix in _UNREAD_SUFFIXES:
        raise InputError(path, f"{suffix} files are not read", "Save the paper as PDF, .docx, Markdown, LaTeX or text.")
    text = "\n".join(read_text(path, limit=_MAX_SOURCE_CHARACTERS).rstrip("\x1a").splitlines())
    if suffix in (".tex", ".latex", ".ltx"):
        from sameas_loaders.papers.latex import latex_outline

        return latex_outline(text, path)
    if suffix in (".md", ".markdown", ".qmd", ".rmd"):
        from sameas_loaders.papers.markdown import markdown_outline

        return markdown_outline(plain_indents(text))
    from sameas_loaders.papers.plain import plain_outline

    return plain_outline(text)
