import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pdf_writer import column, write_pdf
from sameas_loaders.errors import InputError
from sameas_loaders.papers import Span, read_papers

TEXT = """Tides in Estuaries

Abstract

We measure tides near Århus.

Methods

A gauge records the sea level & the wind."""

FORMS = {
    "tides.md": """---
title: Tides in Estuaries
author: [{name: Ann Lee}, Bo Chen]
keywords: tides, gauges
---
# Abstract
We measure *tides*
near Århus [@lee2020].

# Methods {#methods}
A [gauge](gauge.html) records the sea level & the wind.

```
code()
```
| a | b |
|---|---|
| 1 | 2 |

# References
1. Lee. Gauges.
""",
    "tides.tex": r"""\documentclass{article}
\newcommand{\tool}{gauge\xspace}
\newcommand{\step}[1]{\section{#1}}
\title{Tides in Estuaries\thanks{Funded.}}
\author{Ann Lee\\ A University \and Bo Chen$^1$}
\begin{document}\maketitle
\begin{abstract}We measure \emph{tides} % and waves
near \AA{}rhus~\citep[p.~2]{lee}.\end{abstract}
\keywords{tides \and gauges}
\step{Methods}\label{methods}
A \tool records the \texttt{sea} level \& the wind.\footnote{Hourly.}
\begin{table}1 & 2\end{table}
\begin{thebibliography}{1}\bibitem{lee} Lee. Gauges.\end{thebibliography}
\end{document}""",
    "tides.nxml": """<!DOCTYPE article PUBLIC "-//NLM//DTD JATS//EN" "JATS.dtd">
<article><front><article-meta><title-group><article-title>Tides in Estuaries</article-title></title-group>
<contrib-group><contrib><name><surname>Lee</surname><given-names>Ann</given-names></name></contrib>
<contrib contrib-type="author"><string-name>Bo Chen</string-name></contrib>
<contrib contrib-type="editor"><string-name>Cy Ray</string-name></contrib></contrib-group>
<abstract><p>We measure <italic>tides</italic> near &Aring;rhus [<xref ref-type="bibr">1</xref>].</p></abstract>
<kwd-group><kwd>tides</kwd><kwd>gauges</kwd></kwd-group></article-meta></front>
<body><sec><title>Methods</title><p>A gauge records the sea level &amp; the wind.<fig><p>A gauge.</p></fig></p></sec>
</body><back><ref-list><ref><p>Lee. Gauges.</p></ref></ref-list></back></article>""",
    "tides.tei.xml": """<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc>
<titleStmt><title>Tides in Estuaries</title></titleStmt><sourceDesc>
<author><persName><forename>Ann</forename><surname>Lee</surname></persName></author>
<author><persName><forename>Bo</forename><surname>Chen</surname></persName></author></sourceDesc></fileDesc>
<profileDesc><keywords><term>tides</term><term>gauges</term></keywords>
<abstract><p>We measure tides near Århus <ref type="bibr">(Lee, 2020)</ref>.</p></abstract></profileDesc></teiHeader>
<text><body><div><head>Methods</head><p>A gauge records the sea level &amp; the wind.</p></div></body>
<back><div type="references"><p>Lee. Gauges.</p></div></back></text></TEI>""",
    "tides.txt": """Tides in Estuaries

Ann Lee and Bo Chen

Abstract
We measure tides
near Århus.

Keywords: tides; gauges

Methods

A gauge records the sea level & the wind.

References

Lee. Gauges

Ray. Winds.
""",
}


def read(tmp_path, name, content, encoding="utf-8"):
    (tmp_path / name).write_bytes(content.encode(encoding))
    return list(read_papers(tmp_path / name))


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_same_paper(tmp_path, name, encoding, line_end):
    [paper] = read(tmp_path, name, FORMS[name].replace("\n", line_end), encoding)
    assert (paper.id, paper.text, paper.spans) == (name, TEXT, None)
    assert (paper.title, paper.abstract) == ("Tides in Estuaries", "We measure tides near Århus.")
    assert (paper.authors, paper.keywords) == (("Ann Lee", "Bo Chen"), ("tides", "gauges"))
    assert [(part.title, paper.text[part.start : part.end][:7]) for part in paper.sections] == [
        ("Abstract", "We meas"),
        ("Methods", "A gauge"),
    ]


def test_a_pdf_is_read_into_its_parts(tmp_path):
    body = ["A gauge records the sea level every hour, and", "a second one records the speed of the wind."]
    page = [
        (150, 740, 16, "*Tides in Estuaries"),
        (150, 710, 11, "Ann Lee, Bo Chen"),
        (150, 690, 9, "University of the Coast"),
        (72, 660, 12, "*Abstract"),
        (72, 640, 9, "We measure tides."),
        (72, 610, 12, "*1 Methods"),
        *column(72, 590, body),
        (72, 540, 9, "Table 1: Levels."),
        (72, 500, 12, "*References"),
        (72, 480, 10, "Lee. Gauges of the coast and how to read them."),
    ]
    [paper] = read_papers(write_pdf(tmp_path / "tides.pdf", [page]))
    assert paper.text == f"Tides in Estuaries\n\nAbstract\n\nWe measure tides.\n\n1 Methods\n\n{' '.join(body)}"
    assert paper.authors == ("Ann Lee", "Bo Chen")


def test_latex_inputs_are_followed_only_within_the_folder(tmp_path):
    (tmp_path / "tides").mkdir()
    (tmp_path / "outside.tex").write_text("Other words.")
    (tmp_path / "tides" / "methods.tex").write_text(r"Gauges record. \input{methods}")
    [paper] = read(tmp_path, "tides/main.tex", r"\input{methods}\input{../outside}\input{absent}")
    assert (paper.id, paper.text) == ("tides/main.tex", "Gauges record.")


def test_a_declared_code_page_is_believed(tmp_path):
    source = '<?xml version="1.0" encoding="GBK"?><article><body><p>芳烘枯舰</p></body></article>'
    assert read(tmp_path, "a.xml", source, "gbk")[0].text == read(tmp_path, "a.xml", source)[0].text == "芳烘枯舰"


def test_a_line_that_looks_like_a_heading_is_not_lost(tmp_path):
    text = "Tides rise.\n\nA gauge records them\n\nMethods\n\nWe wait."
    assert read(tmp_path, "a.txt", text)[0].text == text


def test_marked_text_and_spans_are_kept_and_gold_is_not_read(tmp_path):
    record = {"id": 7, "text": " 🌊  tides\r\n", "mentions": [{"start": 4, "end": 9, "type": "Thing", "cluster": 1}]}
    lines = [record, {"text": "a", "mentions": []}, {"text": "b"}]
    marked, empty, unmarked = read(tmp_path, "all.jsonl", "\n".join(map(json.dumps, lines)))
    assert (marked.id, marked.text, marked.spans) == ("7", record["text"], (Span(4, 9, "Thing"),))
    assert (empty.id, empty.spans, unmarked.spans) == ("all-2", (), None)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.jsonl", '{"text": "a"}\n{"id": 1}', 'line 2: there is no "text"'),
        ("a.jsonl", '{"text": "a", "mentions": [{"start": 0, "end": 5}]}', "line 1: the mention 0-5"),
        ("a.jsonl", '{"text": "a", "mentions": [[0, 1]]}', "whole number"),
        ("a.jsonl", "", "no paper"),
        ("a.xml", "<article>\n<p></article>", "line 2: this is not well-formed"),
        ("a.xml", "<html/>", "not JATS or TEI"),
        ("a.xml", '<!DOCTYPE a [<!ENTITY e "x">]><article>&e;</article>', "entities of its own"),
        ("a.tex", r"\def\a{" + r"\a" * 300 + r"}\a", "macros"),
        ("a.docx", "PK", "the Word file is damaged"),
        ("a.odt", "PK", "Save the paper as PDF"),
        ("a.txt", " \n", "no text"),
        ("a.txt", "word " * 500_000, "over 2,000,000 characters"),
    ],
    ids=lambda value: value[:12],
)
def test_bad_input_is_explained(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, content)


PIECES = [
    *"{}$%[]#\n\\ ",
    "\n\n",
    "---\n",
    "Abstract",
    "word.",
    r"\section",
    r"\href",
    r"\newcommand\x[1]",
    r"\x",
    r"\frac",
]


@given(st.sampled_from(["a.tex", "a.md", "a.txt"]), st.lists(st.sampled_from(PIECES), max_size=20))
def test_any_source_is_read_or_refused(tmp_path, name, pieces):
    try:
        [paper] = read(tmp_path, name, "".join(pieces))
    except InputError as error:
        assert name in str(error)
    else:
        assert all(paper.text[part.start : part.end].strip() for part in paper.sections)


def test_markdown_that_was_pasted_from_a_page_keeps_its_headings(tmp_path):
    assert read(tmp_path, "a.md", "#\xa0Tides\n\nGauges record them.")[0].title == "Tides"
