"""A report's parts. Whatever is not `Markup` is text, and is escaped here alone."""

import html
from collections.abc import Iterable, Sequence
from datetime import date
from importlib.metadata import version
from pathlib import Path

from sameas.util.spreadsheets import NOT_IN_XML

LONGEST_CELL = 200
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


class Markup(str):
    pass


def tag(name: str, *children: object, kind: str = "") -> Markup:
    """Children that are None or False are left out, and lists are spread."""
    flat = (item for child in children for item in (child if isinstance(child, list) else [child]))
    inner = "".join(_escaped(child) for child in flat if child is not None and child is not False)
    return Markup(f'<{name} class="{kind}">{inner}</{name}>' if kind else f"<{name}>{inner}</{name}>")


def _escaped(child: object) -> str:
    return child if isinstance(child, Markup) else html.escape(NOT_IN_XML.sub("", str(child)))


def page(title: str, *parts: object) -> str:
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    made = tag("p", f"Made by sameas {version('sameas')} on {date.today().isoformat()}.", kind="fine")
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"{tag('title', title)}<style>{style}</style></head><body>{tag('main', *parts, made)}</body></html>\n"
    )


def section(title: str, explanation: str, *content: object) -> Markup:
    return tag("section", tag("h2", title), explanation and tag("p", explanation, kind="fine"), *content)


def figures(*pairs: tuple[str, object]) -> Markup:
    """The headline numbers, each with what it counts."""
    shown = ((label, f"{value:,}" if isinstance(value, int) else value) for label, value in pairs)
    return tag("div", [tag("div", tag("strong", value), label) for label, value in shown], kind="figures")


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> Markup:
    def cell(content: object) -> Markup:
        if isinstance(content, int):
            return tag("td", f"{content:,}")
        is_long = type(content) is str and len(content) > LONGEST_CELL
        return tag("td", str(content)[:LONGEST_CELL] + "…" if is_long else content)

    lines = [tag("tr", list(map(cell, row))) for row in rows]
    head = tag("thead", tag("tr", [tag("th", name) for name in header]))
    return tag("table", head, tag("tbody", lines)) if lines else tag("p", "There are none.")


def remarks(messages: Sequence[str]) -> Markup | None:
    return tag("ul", [tag("li", message) for message in messages]) if messages else None


def percent(share: float | None) -> str:
    """Only what is certain is 100%."""
    return "–" if share is None else "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"
