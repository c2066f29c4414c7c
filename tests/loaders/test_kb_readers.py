import bz2
import gzip
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sameas_loaders.errors import InputError
from sameas_loaders.kb import Reading, read_triples
from sameas_loaders.kb.triples import ALIAS, COMMENT, LABEL, STRING, TYPE, XSD

ZURICH = [
    ("http://x.test/z", LABEL, "Zürich", "@de"),
    ("http://x.test/z", "http://x.test/in", "http://x.test/ch", None),
]
LINES = f'<http://x.test/z> <{LABEL}> "Zürich"@de .\n<http://x.test/z> <http://x.test/in> <http://x.test/ch> .\n'
SYNTAXES = {
    "a.nt": LINES,
    "a.nq": LINES.replace(" .\n", " <http://x.test/graph> .\n"),
    "a.ttl": f'@prefix : <http://x.test/> .\n:z <{LABEL}> "Zürich"@de ;\n  :in :ch .\n',
    "a.owl": f'@prefix : <http://x.test/> .\n:z <{LABEL}> "Zürich"@de ;\n  :in :ch .\n',
    "a.rdf": '<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" '
    'xmlns:s="http://www.w3.org/2000/01/rdf-schema#" xmlns:x="http://x.test/">\n'
    '<rdf:Description rdf:about="http://x.test/z"><s:label xml:lang="de">Zürich</s:label>\n'
    '<x:in rdf:resource="http://x.test/ch"/></rdf:Description></rdf:RDF>',
    "a.json": json.dumps(
        {
            "@id": "http://x.test/z",
            LABEL: {"@value": "Zürich", "@language": "de"},
            "http://x.test/in": {"@id": "http://x.test/ch"},
        },
        ensure_ascii=False,
    ),
}
SAVED = {
    "plain": ("", lambda text: text.encode()),
    "gzip": (".gz", lambda text: gzip.compress(text.encode())),
    "bzip2": (".bz2", lambda text: bz2.compress(text.encode())),
    "windows": ("", lambda text: text.replace("\n", "\r\n").encode("utf-8-sig")),
    "utf-16": ("", lambda text: text.encode("utf-16")),
    "code page": ("", lambda text: text.encode("cp1252")),
}


@pytest.fixture
def read(tmp_path):
    def triples(files, reading=None):
        for name, content in files.items():
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_triples([tmp_path / name for name in files], reading or Reading("u:")))

    return triples


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("name", SYNTAXES)
def test_every_syntax_however_saved_gives_the_same_triples(read, name, way):
    suffix, encode = SAVED[way]
    assert set(read({name + suffix: encode(SYNTAXES[name])})) == set(ZURICH)


@pytest.mark.parametrize("name", ["a.nt", "a.ttl"])
def test_a_literal_that_is_not_closed_costs_only_its_own_line(read, name):
    text = LINES + f'<http://x.test/b> <{LABEL}> "open .\n' + f'<http://x.test/c> <{LABEL}> "after" .\n'
    with pytest.raises(InputError, match=rf"{name}, line 3: a literal.* not closed\. Nothing was loaded\. Use --skip"):
        read({name: text})
    reading = Reading(skip_bad=True)
    assert read({name: text}, reading) == [*ZURICH, ("http://x.test/c", LABEL, "after", STRING)]
    assert reading.skipped == 1


def test_skipping_bad_turtle_keeps_prefixes_comments_and_long_strings(read):
    text = (
        'PREFIX : <u:>\n# A comment.\n:a :p """One.\nTwo.\n""" ; # more.\n :q 1 .\n:b nope:p 2 .\n:c :p "#1" . # end\n'
    )
    reading = Reading(skip_bad=True)
    assert [triple[2] for triple in read({"a.ttl": text}, reading)] == ["One.\nTwo.\n", "1", "#1"]
    assert "line 7" in reading.first_skipped[0]


def test_an_iri_that_rdf_forbids_but_dumps_have_is_read(read):
    assert read({"a.nt": '<http://x.test/"Weird"|Al> <u:p> "x" .\n'})[0][0] == 'http://x.test/"Weird"|Al'


def test_blank_nodes_of_two_files_stay_apart(read):
    one, other = read({"a.nt": '_:b <u:p> "1" .\n', "b.nt": '_:b <u:p> "2" .\n'})
    assert one[0] != other[0]


def test_nothing_that_a_file_refers_to_is_fetched(read, tmp_path):
    with pytest.raises(InputError, match="fetches nothing"):
        read({"a.jsonld": '{"@context": "https://example.invalid/context", "name": "x"}'})
    assert read({"a.jsonld": '{"@context": "https://schema.org", "@id": "u:a", "name": "x"}'}) == [
        ("u:a", "https://schema.org/name", "x", STRING)
    ]
    (tmp_path / "secret").write_text("secret")
    doctype = f'<!DOCTYPE r [<!ENTITY s SYSTEM "{(tmp_path / "secret").as_uri()}">]>\n<rdf:RDF'
    with pytest.raises(InputError):
        read({"a.rdf": SYNTAXES["a.rdf"].replace("<rdf:RDF", doctype).replace("Zürich", "&s;")})


def test_xml_entities_that_explode_are_refused(read):
    entities = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    with pytest.raises(InputError, match="expands to over"):
        read({"a.rdf": f"<!DOCTYPE r [{entities}]><r>&e9;</r>"})


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.rdf", SYNTAXES["a.rdf"].replace("</s:label>", "</s:lable>"), r"a\.rdf, line 3"),
        ("a.nt.gz", gzip.compress(LINES.encode() * 50)[:-20], "damaged or cut short"),
        ("a.docx", "", "does not tell its format"),
        ("a.json", '{"name": "x"}\n', "line 1: this is neither a Wikidata entity nor JSON-LD"),
        ("a.csv", "weight,size\n1.5,3\n", "no column is called id or name"),
        ("a.csv", "id,name\n1,a\n,b\n", "row 3: the row has no id"),
        ("a.nt", LINES.encode() + b'<u:a> <u:p> "\xe9" .\n', "line 3: invalid UTF-8"),
    ],
)
def test_errors_name_the_file_and_the_place(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read({name: content})


def snak(kind, value, rank="normal"):
    return {"rank": rank, "mainsnak": {"snaktype": "value", "datavalue": {"type": kind, "value": value}}}


@pytest.mark.parametrize("layout", ["dump", "lines", "api"])
def test_wikidata_gives_its_best_statements(read, layout):
    wd = "http://www.wikidata.org/entity/"
    entity = {
        "id": "Q1",
        "labels": {"en": {"language": "en", "value": "Bern"}},
        "aliases": {"fr": [{"language": "fr", "value": "Berne"}]},
        "descriptions": [],
        "sitelinks": {"enwiki": {}, "dewiki": {}},
        "claims": {
            "P17": [snak("wikibase-entityid", {"id": "Q39"}), snak("wikibase-entityid", {"id": "Q2"}, "deprecated")],
            "P1082": [snak("quantity", {"amount": "+1"}), snak("quantity", {"amount": "+2", "unit": "1"}, "preferred")],
            "P2044": [snak("quantity", {"amount": "+542", "unit": wd + "Q11573"})],
            "P571": [snak("time", {"time": "+1191-00-00T00:00:00Z", "precision": 9})],
            "P6": [{"rank": "normal", "mainsnak": {"snaktype": "novalue"}}],
        },
    }
    text = {
        "dump": f"[\n{json.dumps(entity)},\n]\n",
        "lines": json.dumps(entity),
        "api": json.dumps({"entities": {"Q1": entity}}, indent=1),
    }[layout]
    assert [triple[2:] for triple in read({"a.json": text})] == [
        ("Bern", "@en"),
        ("Berne", "@fr"),
        ("2", XSD + "integer"),
        (wd + "Q39", None),
        ("2", XSD + "decimal"),
        ("542", wd + "Q11573"),
        ("1191", XSD + "gYear"),
    ]


def test_a_spreadsheet_gives_names_typed_facts_and_edges(read):
    entities = (
        "ID;Name;Synonyms;Description;Type;Country;Area;Founded;Postcode\n"
        'bern;Bern;"Berne|Berna";A city;City;ch;51,6;15.05.1191;03000\n'
        "ch;Switzerland;;;Country;;41.285,0;;\n"
    )
    edges = "subject,relation,object\nbern,capital of,ch\nbern,twin,Salzburg\nbern,bridges,18\n"
    found = {triple[1:] for triple in read({"e.csv": entities, "r.csv": edges}) if triple[0] == "u:bern"}
    assert found == {
        (LABEL, "Bern", STRING),
        (ALIAS, "Berne", STRING),
        (ALIAS, "Berna", STRING),
        (COMMENT, "A city", STRING),
        (TYPE, "u:type:City", None),
        ("u:property:Country", "u:ch", None),
        ("u:property:Area", "51.6", XSD + "decimal"),
        ("u:property:Founded", "1191-05-15", XSD + "date"),
        ("u:property:Postcode", "03000", STRING),
        ("u:property:capital%20of", "u:ch", None),
        ("u:property:twin", "u:Salzburg", None),
        ("u:property:bridges", "18", XSD + "decimal"),
    }


def test_numbers_are_ids_only_where_the_header_says_so(read):
    triples = read({"e.csv": "id,name,floors,parent_id\n1,Tower,2,\n2,Annex,1,1\n"})
    assert ("u:2", "u:property:floors", "1", XSD + "decimal") in triples
    assert ("u:2", "u:property:parent_id", "u:1", None) in triples


@given(st.sampled_from([".nt", ".ttl", ".rdf", ".jsonld", ".json", ".csv"]), st.data(), st.booleans())
def test_a_damaged_file_is_read_or_refused_but_never_a_crash(tmp_path_factory, suffix, data, skip_bad):
    text = SYNTAXES.get("a" + suffix, "id,name\n1,a\n" if suffix == ".csv" else SYNTAXES["a.json"]).encode()
    start = data.draw(st.integers(0, len(text)))
    path = tmp_path_factory.mktemp("damaged") / f"a{suffix}"
    path.write_bytes(text[:start] + data.draw(st.binary(max_size=4)) + text[start + data.draw(st.integers(0, 9)) :])
    try:
        triples = list(read_triples([path], Reading(skip_bad=skip_bad)))
    except InputError as error:
        assert path.name in str(error)
    else:
        assert all(isinstance(part, str) for triple in triples for part in triple[:3])
