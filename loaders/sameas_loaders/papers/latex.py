"""LaTeX source: the author's own macros are expanded, and pylatexenc turns the rest into text."""

import re
from pathlib import Path

from pylatexenc import latex2text, latexwalker, macrospec  # type: ignore[import-untyped, unused-ignore]

from sameas_loaders.errors import InputError
from sameas_loaders.files import read_text
from sameas_loaders.papers.manuscript import MAX_CHARACTERS, Outline, split_authors, split_list

_MAX_DEPTH = 5
_MAX_SOURCE = 3 * MAX_CHARACTERS
_HEADING = "\ue000"  # From the private use area, so no paper has it.
_COMMENT = re.compile(r"(?<!\\)((?:\\\\)*)%.*(?:\n[ \t]*(?=\S))?")
_INPUT = re.compile(r"\\(?:input|include|subfile)\s*\{([^{}]+)\}")
_DEFINITION = re.compile(
    r"\\(?:(?:new|renew|provide)command\*?\s*\{?|def\s*)\\([A-Za-z]+)\s*\}?\s*(?:\[(\d)\])?\s*(?=\{)"
)
_NOT_PROSE = re.compile(
    r"\\begin\{((?:thebibliography|figure|wrapfigure|table|tabular|longtable|equation|align|eqnarray|gather|multline"
    r"|displaymath|verbatim|lstlisting|minted|algorithm|tikzpicture|comment|CCSXML)\*?)\}.*?(?:\\end\{\1\}|\Z)",
    re.DOTALL,
)
_HEADINGS = ("chapter", "section", "subsection", "subsubsection")
_DROPPED = str.split(
    """address affil affiliation author autocite autoref bibliography bibliographystyle cite citealp citeauthor
    citep citet citeyear cref Cref date email eqref footnote includegraphics inst institute institution
    keywords label newcite orcid pageref parencite ref textcite textsuperscript thanks title"""
)
_KEPT = ("mbox", "texttt", "textsf", "textsc", "url", "paragraph")


def latex_outline(source: str, path: Path) -> Outline:
    source = _expand_macros(_with_inputs(source, path, path.parent, _MAX_DEPTH), path)
    source = re.sub(r"\\begin\{(?:IEEE)?keywords?\}(.*?)\\end\{\w+\}", r"\\keywords{\1}", source, flags=re.DOTALL)
    body = source.partition(r"\begin{document}")[2] or source
    body = _NOT_PROSE.sub(" ", body.partition(r"\end{document}")[0])
    body = body.replace(r"\begin{abstract}", r"\section{Abstract}").replace(r"\end{abstract}", r"\section{}")
    try:
        outline = _front_matter(source)
        paragraphs = re.split(r"\n\s*\n", _to_text(body))
    except (latexwalker.LatexWalkerError, RecursionError, AttributeError, IndexError, TypeError) as error:
        raise InputError(path, "the LaTeX cannot be parsed", "Mend its braces, or give the compiled PDF.") from error
    for paragraph in map(str.strip, paragraphs):
        if paragraph.startswith(_HEADING):
            outline.add_heading(paragraph[1:])
        else:
            outline.add_paragraph(paragraph)
    if any(heading == "Abstract" for heading, _ in outline.sections) and not outline.sections[0][0]:
        # A title page set by hand, as some journals' templates have it.
        lines = [line for line in outline.sections.pop(0)[1] if len(line) < 400]
        outline.authors = outline.authors or next((split_authors(line) for line in lines[1:] if "," in line), [])
        outline.title = outline.title or next(iter(lines), "")
    return outline


def _front_matter(source: str) -> Outline:
    outline = Outline(title=_to_text(next(iter(_arguments("title", source)), "")))
    for argument in _arguments("author", source):
        for author in re.split(r"\\(?:and|And|AND)\b", argument):
            names = re.sub(r"\\q?quad\b", ",", author.split(r"\\")[0])
            outline.authors += split_authors(_to_text(re.sub(r"\$[^$]*\$", "", names)))
    for argument in _arguments("keywords", source):
        outline.keywords += split_list(_to_text(re.sub(r"\\(?:and|sep)\b", ",", argument)))
    return outline


def _with_inputs(source: str, path: Path, folder: Path, depth: int) -> str:
    """The source without comments and with the files it inputs, as long as they are in the paper's folder."""
    size = len(source)

    def included(match: re.Match[str]) -> str:
        nonlocal size
        name = match[1].strip()
        file = (folder / (name if name.endswith(".tex") else name + ".tex")).resolve()
        if not depth or not file.is_relative_to(folder.resolve()) or not file.is_file() or file == path.resolve():
            return ""
        text = _with_inputs("\n".join(read_text(file, limit=_MAX_SOURCE).splitlines()), file, folder, depth - 1)
        size += len(text)
        _check_size(size, path)
        return text + "\n"

    return _INPUT.sub(included, _COMMENT.sub(r"\1", source))


def _check_size(size: int, path: Path) -> None:
    if size > _MAX_SOURCE:
        problem = f"with its inputs and macros it has over {_MAX_SOURCE:,} characters"
        raise InputError(path, problem, "Split it, or give the compiled PDF.")


def _group(source: str, start: int) -> tuple[str, int]:
    """What stands in the braces that open at `start`, or after spaces there, and where they end."""
    opening = re.compile(r"\s*\{").match(source, start)
    if not opening:
        return "", start
    depth = 0
    for brace in re.compile(r"\\.|[{}]").finditer(source, start):
        depth += {"{": 1, "}": -1}.get(brace[0], 0)
        if depth == 0:
            return source[opening.end() : brace.start()], brace.end()
    return source[opening.end() :], len(source)


def _arguments(macro: str, source: str) -> list[str]:
    return [_group(source, match.end())[0] for match in re.finditer(rf"\\{macro}\b\s*(?:\[[^\]]*\])?", source)]


def _expand_macros(source: str, path: Path) -> str:
    macros: dict[str, tuple[int, str]] = {}
    pieces, position = [], 0
    while definition := _DEFINITION.search(source, position):
        pieces.append(source[position : definition.start()])
        body, position = _group(source, definition.end())
        if definition[1] not in (*_HEADINGS, *_DROPPED):
            macros[definition[1]] = (int(definition[2] or 0), body.replace(r"\xspace", ""))
    source = "".join(pieces) + source[position:]
    for _ in range(_MAX_DEPTH if macros else 0):
        source = _expand_once(source, macros, path)
    return source


def _expand_once(source: str, macros: dict[str, tuple[int, str]], path: Path) -> str:
    use = re.compile(rf"\\({'|'.join(macros)})(?![A-Za-z])")
    pieces, position, size = [], 0, len(source)
    while match := use.search(source, position):
        pieces.append(source[position : match.start()])
        count, body = macros[match[1]]
        position = match.end()
        for number in range(1, count + 1):
            argument, position = _group(source, position)
            _check_size(size + body.count(f"#{number}") * len(argument), path)
            body = body.replace(f"#{number}", argument)
        size += len(body)
        _check_size(size, path)
        pieces.append("{" + body + "}")
    return "".join(pieces) + source[position:]


def _to_text(latex: str) -> str:
    def last_argument(node: latexwalker.LatexMacroNode, l2tobj: latex2text.LatexNodes2Text) -> str:
        text = str(l2tobj.nodelist_to_text(node.nodeargd.argnlist[-1:])) if node.nodeargd else ""
        if node.macroname in _HEADINGS:
            return f"\n\n{_HEADING}{' '.join(text.split())}\n\n"
        return f"\n\n{text}\n\n" if node.macroname == "paragraph" else text

    syntax = latexwalker.get_default_latex_context_db()
    shapes = dict.fromkeys((*_HEADINGS, *_KEPT), "*[{") | dict.fromkeys(_DROPPED, "*[[{") | {"href": "{{"}
    syntax.add_context_category(
        "paper", prepend=True, macros=[macrospec.MacroSpec(name, shape) for name, shape in shapes.items()]
    )
    texts = {"item": "\n\n", "\\": "\n\n", "maketitle": "", "LaTeX": "LaTeX", "TeX": "TeX"} | dict.fromkeys(
        _DROPPED, ""
    )
    words = latex2text.get_default_latex_context_db()
    words.add_context_category(
        "paper",
        prepend=True,
        macros=[latex2text.MacroTextSpec(name, last_argument) for name in (*_HEADINGS, *_KEPT, "href")]
        + [latex2text.MacroTextSpec(name, text) for name, text in texts.items()],
    )
    nodes = latexwalker.LatexWalker(latex, syntax, tolerant_parsing=True).get_latex_nodes()[0]
    return str(latex2text.LatexNodes2Text(words).nodelist_to_text(nodes))
