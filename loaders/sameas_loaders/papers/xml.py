"""JATS, as publishers and PubMed Central write it, and TEI, as GROBID does."""

import html.entities
import re
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from sameas_loaders.errors import InputError
from sameas_loaders.files import read_text
from sameas_loaders.papers.manuscript import MAX_CHARACTERS, Outline, split_list

_NOT_PROSE = frozenset(
    str.split(
        """ref-list listBibl biblStruct fig fig-group figure table table-wrap disp-formula formula tex-math fn fn-group
    note supplementary-material label code preformat object-id"""
    )
)
_SECTIONS = ("sec", "div", "app", "ack")


def xml_outline(path: Path) -> Outline:
    root = _parse(path)
    articles = [root] if root.tag in ("article", "TEI") else root.findall("article") + root.findall("TEI")
    if len(articles) != 1:
        problem = f"it holds {len(articles)} articles" if articles else f"its root is <{root.tag}>, not JATS or TEI"
        raise InputError(path, problem, "Give a file with one <article> or <TEI>.")
    try:
        return _jats(articles[0]) if articles[0].tag == "article" else _tei(articles[0])
    except RecursionError:
        raise InputError(path, "its elements are nested too deeply", "Export it again.") from None


def _parse(path: Path) -> Element:
    # The DTD is never fetched, so the characters that it names are spelled out here.
    def character(entity: re.Match[str]) -> str:
        return "".join(f"&#{ord(one)};" for one in html.entities.html5.get(entity[1], "")) or entity[0]

    text = read_text(path, limit=25 * MAX_CHARACTERS)
    source = re.sub(r"&(\w+;)", character, text.strip().rstrip("\x1a"))
    try:
        root: Element = ElementTree.fromstring(source)
    except ParseError as error:
        problem = f"this is not well-formed XML ({str(error).partition(':')[0]})"
        raise InputError(path, problem, "Fetch or export it again.", f"line {error.position[0]}") from None
    except DefusedXmlException:
        raise InputError(path, "it declares entities of its own", "Expand them first, with xmllint --noent.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _jats(article: Element) -> Outline:
    outline = Outline(title=_text(article.find("front/article-meta//article-title")))
    for author in article.iterfind("front/article-meta//contrib"):
        if author.get("contrib-type", "author") == "author":
            name = f"{_text(author.find('.//given-names'))} {_text(author.find('.//surname'))}".strip()
            outline.authors.append(name or _text(author.find("string-name")) or _text(author.find("collab")))
    outline.keywords = [_text(keyword) for keyword in article.iterfind("front//kwd")]
    _add_abstract(article.find("front//abstract"), outline)
    for part in article.findall("body") + article.findall("back"):
        _add_prose(part, outline)
    return outline


def _tei(document: Element) -> Outline:
    outline = Outline(title=_text(document.find("teiHeader//titleStmt/title")))
    for name in document.findall("teiHeader//author/persName") or document.findall("teiHeader//titleStmt/author"):
        parts = name.findall("forename") + name.findall("surname")
        outline.authors.append(" ".join(map(_text, parts or [name])))
    for keywords in document.iterfind("teiHeader//keywords"):
        outline.keywords += [_text(term) for term in keywords.iter("term")] or split_list(_text(keywords))
    _add_abstract(document.find("teiHeader//abstract"), outline)
    for part in document.findall("text/body") + document.findall("text/back"):
        _add_prose(part, outline)
    return outline


def _add_abstract(abstract: Element | None, outline: Outline) -> None:
    if abstract is not None:
        outline.add_heading("Abstract")
        for paragraph in list(abstract.iter("p")) or [abstract]:
            outline.add_paragraph(_text(paragraph))
        outline.add_heading("")


def _add_prose(element: Element, outline: Outline) -> None:
    if element.tag == "ack" and element.find("title") is None:
        outline.add_heading("Acknowledgments")
    for child in element:
        if child.tag in ("title", "head") and element.tag in _SECTIONS:
            outline.add_heading(_text(child))
        elif child.tag in ("p", "item"):
            outline.add_paragraph(_text(child))
        elif child.tag not in _NOT_PROSE and child.get("type") != "references":
            _add_prose(child, outline)


def _text(element: Element | None) -> str:
    if element is None:
        return ""
    pieces = [element.text or ""]
    for child in element:
        cites = child.get("ref-type") in ("bibr", "fn") or child.get("type") in ("bibr", "foot")
        if cites and "".join(child.itertext()).strip()[:1].isalpha() and not _text(child).endswith((";", ",")):
            cites = _text(child).count(")") > _text(child).count("(")  # Else it is part of the sentence: "Kim (2020)".
        if child.tag not in _NOT_PROSE and not cites:
            pieces.append(_text(child) + (" " if child.tag in ("p", "s", "lb", "break") else ""))
        pieces.append(child.tail or "")
    return "".join(pieces)
