import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sameas_loaders.documents import checked_document, read_bytes, read_documents
from sameas_loaders.documents.document import MAX_CHARACTERS
from sameas_loaders.documents.nif import parse_nif
from sameas_loaders.errors import InputError
from sameas_loaders.jsonl import parse_objects


@pytest.fixture
def read(tmp_path):
    def documents(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_documents(tmp_path / name))

    return documents


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_plain_text_however_saved(read, encoding, line_end):
    text = "A café in Zürich.\nIt’s near Genève.\n"
    assert read("a.txt", text.replace("\n", line_end).encode(encoding))[0].text == text


def test_a_stray_byte_in_utf8_is_reported_and_does_not_garble_the_rest(read):
    with pytest.raises(InputError, match="line 2: the text is not valid utf-8"):
        read("a.txt", "Zürich, Genève\n".encode() + b"caf\xe9\n")


def test_a_cyrillic_code_page(read):
    text = "Москва является столицей России и её самым большим городом, который стоит на реке."
    assert read("a.txt", text.encode("cp1251"))[0].text == text


def test_html_and_markdown_give_the_text_that_a_reader_sees(read):
    html = "<style>p{}</style><h1>Trip</h1><p>To <a href='x'>Par</a>is\n &amp; Lyon<script>x()</script></p>"
    markdown = "---\ntitle: x\n---\n# Trip\n\nTo [Paris](http://x.test)\n& **Lyon**"
    assert read("a.html", html)[0].text == read("a.md", markdown)[0].text == "Trip\n\nTo Paris & Lyon"


def test_json_lines_keep_given_spans_and_ask_for_detection_without(read):
    lines = [{"id": 7, "text": "😀 Paris", "mentions": [{"start": 2, "end": 7.0, "entity": "gold"}]}, {"text": "x"}]
    one, two, three = read("a.jsonl", "\n\n".join(map(json.dumps, [*lines, {"text": "x", "mentions": []}])))
    assert (one.id, one.spans, two.id, two.spans, three.spans) == ("7", ((2, 7),), "2", None, ())


@given(st.lists(st.dictionaries(st.text(), st.text() | st.integers()), max_size=4), st.sampled_from([None, 2]))
def test_json_lines_and_arrays_hold_the_same_objects(objects, indent):
    for text in ("\n".join(json.dumps(item, indent=indent) for item in objects), json.dumps(objects, indent=indent)):
        assert [item for _, item in parse_objects(text.splitlines(keepends=True), "a")] == objects


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"text": "a"}\n{"text": ', r"a\.jsonl, line 2: this is not JSON"),
        ('{"body": "a"}', 'line 1: the object has no "text"'),
        ('{"text": "a", "mentions": [{"start": 0, "end": 2}]}', "line 1: the mention from 0 to 2 is not within"),
        ('{"text": "a", "mentions": [[0, 1]]}', "not a list of objects"),
        ('{"id": "x", "text": "a"}\n{"id": "x", "text": "b"}', "line 2: line 1 has the id 'x' too"),
    ],
)
def test_bad_json_lines(read, content, message):
    with pytest.raises(InputError, match=message):
        read("a.jsonl", content)


def test_a_folder_gives_its_documents_but_no_hidden_or_other_files(tmp_path):
    for name in ("b.txt", "deep/a.md", ".git/c.txt", "d.png"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("x")
    assert [document.id for document in read_documents(tmp_path)] == ["b.txt", "a.md"]


def test_standard_input_is_text_or_json_lines():
    assert read_bytes(b'{"id": "a", "text": "Paris"}\n')[0].text == "Paris"
    assert read_bytes(b"{Paris}\r\n")[0].text == "{Paris}\n"


def test_what_cannot_be_linked_is_refused(read):
    with pytest.raises(InputError, match="not a text file"):
        read("a.txt", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))
    with pytest.raises(InputError, match="over 5,000,000 characters"):
        checked_document("a" * (MAX_CHARACTERS + 1))


def test_nif_spans_counted_by_java_become_code_points():
    [document] = parse_nif(
        """@prefix nif: <http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#> .
        <u:d#char=0,11> nif:isString "😀 To Paris" .
        <u:d#s> a nif:Sentence ; nif:referenceContext <u:d#char=0,11> ; nif:beginIndex 0 ; nif:endIndex 9 .
        <u:d#m> nif:referenceContext <u:d#char=0,11> ; nif:anchorOf "Paris" ; nif:beginIndex 6 ; nif:endIndex 11 ."""
    )
    assert (document.id, document.spans) == ("u:d#char=0,11", ((5, 10),))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_paragraphs_stay_apart_whatever_ends_a_line(tmp_path, line_end):
    (tmp_path / "note.txt").write_bytes(f"One{line_end * 2}Two".encode())
    assert [document.text for document in read_documents(tmp_path / "note.txt")] == ["One\n\nTwo"]
