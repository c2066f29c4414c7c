"""The text that a reader of a web page or of Markdown sees."""

import re
from html.parser import HTMLParser

_UNSEEN = frozenset({"script", "style", "template", "noscript", "svg", "nav"})
_INLINE = frozenset(
    {"a", "abbr", "b", "cite", "code", "del", "em", "font", "i", "ins", "mark", "q", "s", "small", "span", "strong"}
    | {"sub", "sup", "time", "u", "wbr"}
)
_FRONT_MATTER = re.compile(r"\A---[ \t]*\n.*?\n(?:---|\.\.\.)[ \t]*\n", re.DOTALL)


class _Paragraphs(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.paragraphs: list[list[str]] = [[]]
        self.unseen_depth = 0

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.unseen_depth += tag in _UNSEEN
        self._break_at(tag)

    def handle_endtag(self, tag: str) -> None:
        self.unseen_depth = max(0, self.unseen_depth - (tag in _UNSEEN))
        self._break_at(tag)

    def handle_data(self, data: str) -> None:
        if not self.unseen_depth:
            self.paragraphs[-1].append(data)

    def _break_at(self, tag: str) -> None:
        if tag not in _INLINE:
            self.paragraphs.append([])


def html_text(html: str) -> str:
    parser = _Paragraphs()
    parser.feed(html)
    parser.close()
    return "\n\n".join(filter(None, (" ".join("".join(pieces).split()) for pieces in parser.paragraphs)))


def markdown_text(markdown: str) -> str:
    from markdown_it import MarkdownIt

    return html_text(MarkdownIt().enable("table").render(_FRONT_MATTER.sub("", markdown)))
