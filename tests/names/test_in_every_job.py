"""What one job knows of names, all know."""

import pytest

import sameas

NAMES = {
    "f": "F",
    "fsharp": "F#",
    "fstar": "F*",
    "jpp": "J++",
    "j": "J",
    "tgfa": "TGF-α",
    "tgfb": "TGF-β",
    "il2r": "interleukin-2 receptor gamma",
    "town": "Ottersholm",
    "firm": "Orvane Optics",
}
WRITTEN = {
    "F#": "fsharp",
    "F*": "fstar",
    "F": "f",
    "J++": "jpp",
    "TGF-beta": "tgfb",
    "TGFalpha": "tgfa",
    "interleukin-2 receptor γ": "il2r",
    "Otters\u00adholm": "town",
    "Orvane Optics Ltd": "firm",
}


@pytest.fixture
def kb(make_kb):
    return make_kb("".join(f':{key} rdfs:label "{name}" .' for key, name in NAMES.items())).kb.name


def keys(links):
    return {link.text: link.entity and link.entity.removeprefix("urn:t:") for link in links}


def test_in_a_table(kb):
    assert keys(sameas.annotate_table([[name] for name in WRITTEN], kb, header=False, save=False).cells) == WRITTEN


def test_in_a_text(kb):
    text = "; ".join(WRITTEN)
    ends = [len("; ".join(list(WRITTEN)[: count + 1])) for count in range(len(WRITTEN))]
    spans = [(end - len(name), end) for name, end in zip(WRITTEN, ends, strict=True)]
    assert keys(sameas.link_text(text, kb, spans=spans, save=False).mentions) == WRITTEN


def test_in_a_text_without_spans(kb):
    found = sameas.link_text("In Otters\u00adholm we wrote F# and J++, and measured TGF-beta.", kb, save=False)
    assert keys(found.mentions) == {name: WRITTEN[name] for name in ("Otters\u00adholm", "F#", "J++", "TGF-beta")}
