"""Markdown, with Pandoc's front matter, citations and attributes."""

import re
from itertools import pairwise
from typing import Any

import yaml
from markdown_it import MarkdownIt
from markdown_it.token import Token

from sameas_loaders.papers.manuscript import Outline, split_authors, split_list
from sameas_loaders.papers.plain import is_usual_heading

_FRONT_MATTER = re.compile(r"\s*---[ \t]*\n(.*?)\n(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL)
_PANDOC_MARKUP = re.compile(
    r"\[[^\[\]@]{0,40}@[^\[\]]{1,2000}\]"  # [@key; @other]
    r"|(?<![\w.])@[\w:./-]*\w"  # @fig:name
    r"|\{(?:[#.]|\w+=)[^{}]{0,300}\}"  # {#id .class}
    r"|\[\^[\w-]+\]:?"  # Footnotes.
    r"|\$\$[^$]{0,2000}\$\$"
    r"|^:::.*",
    re.MULTILINE,
)


def markdown_outline(text: str) -> Outline:
    outline = Outline()
    if front := _FRONT_MATTER.match(text):
        _read_front_matter(front[1], outline)
        text = text[front.end() :]
    tokens = MarkdownIt("commonmark").enable("table").parse(text)
    top_headings = sum(token.type == "heading_open" and token.tag == "h1" for token in tokens)
    for opening, token in pairwise(tokens):
        if token.type != "inline":
            continue
        words = _PANDOC_MARKUP.sub("", _plain_text(token)).strip()
        if opening.type == "heading_open":
            leads = opening.tag == "h1" and not outline.title and not outline.sections and not is_usual_heading(words)
            if leads and (top_headings == 1 or not words[:1].isdigit()):
                outline.title = words
            else:
                outline.add_heading(words)
        elif opening.type == "paragraph_open":
            outline.add_paragraph(words)
    if outline.authors:
        outline.sections = [section for section in outline.sections if section[0].lower() != "authors"]
    if any(heading == "Abstract" for heading, _ in outline.sections) and not outline.sections[0][0]:
        byline = outline.sections.pop(0)[1][0]
        outline.authors = outline.authors or split_authors(byline)
    return outline


def _plain_text(inline: Token) -> str:
    pieces = []
    for child in inline.children or []:
        if child.type in ("text", "code_inline"):
            pieces.append(child.content)
        elif child.type in ("softbreak", "hardbreak"):
            pieces.append("\n")
    return "".join(pieces)


def _read_front_matter(source: str, outline: Outline) -> None:
    try:
        fields = yaml.load(source, yaml.BaseLoader)  # Strings, lists and dictionaries, and nothing else.
    except (yaml.YAMLError, RecursionError):
        # Hand-written front matter is often not quite YAML, as when a title has a colon.
        fields = {key: value.strip("\"' ") for key, value in re.findall(r"^([\w-]+): *(\S.*)$", source, re.MULTILINE)}
    if not isinstance(fields, dict):
        return
    outline.title = _name(fields.get("title"))
    authors = fields.get("author") or fields.get("authors") or fields.get("author-meta")
    keywords = fields.get("keywords") or fields.get("tags")
    outline.authors = list(map(_name, authors)) if isinstance(authors, list) else split_authors(_name(authors))
    outline.keywords = list(map(_name, keywords)) if isinstance(keywords, list) else split_list(_name(keywords))
    if abstract := _name(fields.get("abstract")):
        outline.add_heading("Abstract")
        outline.add_paragraph(abstract)
        outline.add_heading("")


def _name(value: Any) -> str:
    value = value.get("name") if isinstance(value, dict) else value
    return value if isinstance(value, str) else ""
