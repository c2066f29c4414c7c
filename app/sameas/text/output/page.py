"""Linked documents as one HTML page that needs nothing else."""

from collections.abc import Iterable, Iterator
from html import escape

from sameas.text.results import LinkedDocument, Mention

_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Linked text</title>
<style>
  :root { color-scheme: light dark; }
  body { font: 17px/1.7 system-ui, sans-serif; max-width: 46rem; margin: 2rem auto 12rem; padding: 0 1rem; }
  h2 { font-size: 1rem; margin: 2.5rem 0 0; overflow-wrap: anywhere; }
  h2 small, .card small { font-weight: normal; opacity: .7; }
  .text { white-space: pre-wrap; }
  .mention { position: relative; border-radius: 3px; padding: 1px 2px; background: #2f81f72e; color: inherit; }
  .mention.nil { background: none; text-decoration: underline dotted; }
  .card { display: none; position: absolute; left: 0; top: 100%; z-index: 1; width: 21rem; padding: .6rem .8rem;
    font-size: .85rem; line-height: 1.4; white-space: normal; overflow-wrap: anywhere; background: Canvas;
    border: 1px solid #8886; border-radius: 6px; box-shadow: 0 4px 14px #0003; }
  .card > * { display: block; }
  .mention:hover .card, .mention:focus .card { display: block; }
</style>
"""


def as_page(documents: Iterable[LinkedDocument]) -> str:
    return _HEAD + "".join(piece for document in documents for piece in _document(document)) + "</html>\n"


def _document(document: LinkedDocument) -> Iterator[str]:
    linked = sum(mention.entity is not None for mention in document.mentions)
    summary = f"{linked} of {len(document.mentions)} mentions linked to {document.kb}"
    yield f'<h2>{escape(document.id)} <small>{escape(summary)}</small></h2>\n<p class="text">'
    position = 0
    for mention in sorted(document.mentions, key=lambda mention: (mention.start, -mention.end)):
        if mention.start >= position:  # Of given spans that overlap, the first is marked.
            yield escape(document.text[position : mention.start]) + _marked(mention)
            position = mention.end
    yield escape(document.text[position:]) + "</p>\n"


def _marked(mention: Mention) -> str:
    text = escape(mention.text)
    if mention.entity is None:
        return (
            f'<span class="mention nil" tabindex="0">{text}<span class="card">Not in the knowledge base</span></span>'
        )
    verdict = "set by a person" if mention.confirmed else f"score {mention.score:.2f}"
    lines = [f"<b>{escape(mention.name or '')}</b>", f"<span>{escape((mention.description or '')[:300])}</span>"]
    paths = [path for candidate in mention.candidates if candidate.entity == mention.entity for path in candidate.paths]
    lines += [f"<small>{escape(line)}</small>" for line in (*paths, f"{mention.entity}, {verdict}")]
    card = f'<span class="card">{"".join(lines)}</span>'
    # Only a web address becomes a link: a knowledge base could call an entity javascript:...
    if mention.entity.startswith(("http://", "https://")):
        return f'<a class="mention" href="{escape(mention.entity)}">{text}{card}</a>'
    return f'<span class="mention" tabindex="0">{text}{card}</span>'
