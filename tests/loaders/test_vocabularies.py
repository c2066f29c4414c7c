"""Vocabularies in the shapes in which they are published."""

import csv
import io
import json
import zipfile

import pytest

from sameas_loaders import archives, jsonl
from sameas_loaders.errors import InputError
from sameas_loaders.kb import Reading, read_triples
from sameas_loaders.kb.triples import ALIAS, LABEL, OBO, OTHER_NAME, SKOS, STRING, XSD

GN = "https://www.geonames.org/ontology#"
FLAT = r"""format-version: 1.2
ontology: x

[Term]
id: X:1
name: leaf ! a comment
def: "A \"flat\" organ." [PMID:1]
synonym: "frond" NARROW []
exact_synonym: "folium" []
is_a: X:2 {source="PMID:2"} ! organ
relationship: part_of X:3 ! shoot

[Term]
id: X:4
name: stipule
intersection_of: X:2
intersection_of: part_of X:1

[Term]
id: X:5
name: obsolete blade
is_obsolete: true
replaced_by: X:1

[Typedef]
id: part_of
name: part of
xref: BFO:0000050
"""
OWL = """@prefix : <http://purl.obolibrary.org/obo/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix oio: <http://www.geneontology.org/formats/oboInOwl#> .
:X_1 a owl:Class ; rdfs:label "leaf" ; :IAO_0000115 'A "flat" organ.' ; oio:hasNarrowSynonym "frond" ;
    oio:hasExactSynonym "folium" ;
    rdfs:subClassOf :X_2, [ a owl:Restriction ; owl:onProperty :BFO_0000050 ; owl:someValuesFrom :X_3 ],
        [ owl:onProperty :BFO_0000050 ; owl:allValuesFrom :X_9 ], [ owl:unionOf (:X_8 :X_9) ] .
:X_4 a owl:Class ; rdfs:label "stipule" ;
    owl:equivalentClass [ owl:intersectionOf (:X_2 [ owl:onProperty :BFO_0000050 ; owl:someValuesFrom :X_1 ]) ] .
:X_5 a owl:Class ; rdfs:label "obsolete blade" ; owl:deprecated true ; :IAO_0100001 "X:1" .
:BFO_0000050 a owl:ObjectProperty ; rdfs:label "part of" .
[] a owl:Axiom ; owl:annotatedSource :X_1 ; rdfs:label "of an axiom" ."""
LEAF = {
    "definition": {"val": 'A "flat" organ.'},
    "synonyms": [{"pred": "hasNarrowSynonym", "val": "frond"}, {"pred": "hasExactSynonym", "val": "folium"}],
}
BLADE = {"deprecated": True, "basicPropertyValues": [{"pred": OBO + "IAO_0100001", "val": "X:1"}]}
GRAPH = {
    "nodes": [
        {"id": OBO + "X_1", "lbl": "leaf", "type": "CLASS", "meta": LEAF},
        {"id": "X:4", "lbl": "stipule", "type": "CLASS"},
        {"id": "X:5", "lbl": "obsolete blade", "type": "CLASS", "meta": BLADE},
        {"id": "BFO:0000050", "lbl": "part of", "type": "PROPERTY"},
    ],
    "edges": [{"sub": "X:1", "pred": "is_a", "obj": "X:2"}, {"sub": "X:1", "pred": "BFO:0000050", "obj": "X:3"}],
    "logicalDefinitionAxioms": [
        {
            "definedClassId": "X:4",
            "genusIds": ["X:2"],
            "restrictions": [{"propertyId": "BFO:0000050", "fillerId": "X:1"}],
        }
    ],
}


@pytest.fixture
def read(tmp_path):
    def triples(files, zipped=False):
        if zipped:
            with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
                for name, text in files.items():
                    archive.writestr(name, text)
            return set(read_triples([tmp_path / "a.zip"], Reading("u:")))
        for name, text in files.items():
            (tmp_path / name).write_text(text, "utf-8")
        return set(read_triples([tmp_path / name for name in files], Reading("u:")))

    return triples


def short(triples):
    return {" ".join(part.rpartition("/")[2].rpartition("#")[2] for part in triple[:3]) for triple in triples}


@pytest.mark.parametrize("zipped", [False, True])
@pytest.mark.parametrize(
    ("name", "text"), [("x.obo", FLAT), ("x.owl", OWL), ("x.json", json.dumps({"graphs": [GRAPH]}))]
)
def test_an_ontology_says_the_same_in_each_of_its_forms(read, name, text, zipped):
    assert {each for each in short(read({name: text}, zipped)) if " id " not in each} == {
        *(f"X_{number} type Class" for number in (1, 4, 5)),
        "X_1 label leaf",
        'X_1 IAO_0000115 A "flat" organ.',
        "X_1 hasNarrowSynonym frond",
        "X_1 hasExactSynonym folium",
        "X_1 subClassOf X_2",
        "X_1 BFO_0000050 X_3",
        "X_4 label stipule",
        "X_4 subClassOf X_2",
        "X_4 BFO_0000050 X_1",
        "X_5 label obsolete blade",
        "X_5 type DeprecatedClass",
        "X_5 IAO_0100001 X_1",
        "BFO_0000050 type ObjectProperty",
        "BFO_0000050 label part of",
    }


def test_a_list_that_leads_in_a_circle_ends(read):
    circle = "_:l <{0}first> _:e ; <{0}rest> _:l . _:e owl:intersectionOf _:l . :X_1 rdfs:subClassOf _:e ."
    assert read({"x.ttl": OWL + circle.format("http://www.w3.org/1999/02/22-rdf-syntax-ns#")}) == read({"x.ttl": OWL})


def place(id, name, code, *codes, others="", people=0):
    admin = [*codes, "", "", "", "", ""][:5]
    cells = [
        id,
        name,
        name,
        others,
        46.2,
        6.1,
        *code.split("."),
        admin[0],
        "",
        *admin[1:],
        people,
        "",
        1,
        "Europe/Zurich",
    ]
    return "\t".join(map(str, [*cells, "2020-01-01"])) + "\n"


def test_geonames_has_its_hierarchy_from_codes_and_from_its_other_files(read):
    triples = read(
        {
            "CH.txt": place(11, "Carouge", "P.PPL", "CH", "GE", "2500", others="Carouge,Каруж", people=22000)
            + place(12, "Sion", "P.PPL", "CH", "VS")
            + place(13, "Genève", "A.ADM1", "CH", "GE"),
            "admin1CodesASCII.txt": "CH.VS\tValais\tValais\t14\n",
            "hierarchy.txt": "15\t12\tregion\n",
            "alternateNamesV2.txt": "1\t12\tde\tSitten\t1\t\t\t\t\t\n2\t12\tlink\thttps://x.test/\t\t\t\t\t\t\n",
            "readme.txt": "The data format is tab-delimited text.",
        },
        zipped=True,
    )
    said = {(s.split("/")[-2], p.removeprefix(GN), o.strip("/").rpartition("/")[2]) for s, p, o, _ in triples}
    switzerland = "2658434"
    assert {each for each in said if each[1].startswith("parent")} == {
        *((id, "parentCountry", switzerland) for id in ("11", "12", "13", "14")),
        ("11", "parentFeature", "13"),
        ("12", "parentFeature", "14"),
        ("12", "parentFeature", "15"),
    }
    assert {each[::2] for each in said if each[1] == "alternateName"} == {("11", "Каруж"), ("12", "Sitten")}
    assert {(switzerland, "name", "Switzerland"), ("14", "name", "Valais"), ("11", "population", "22000")} <= said


ROR_1 = {
    "name": "Tide Institute",
    "acronyms": ["TI"],
    "labels": [{"label": "Institut des marées", "iso639": "fr"}],
    "types": ["Facility"],
    "country": {"country_code": "FR"},
    "addresses": [{"city": "Brest", "geonames_city": {"id": 3030300}}],
    "relationships": [{"type": "Parent", "id": "https://ror.org/02", "label": "Sea Agency"}],
}
ROR_2 = {
    "names": [
        {"value": "Tide Institute", "types": ["ror_display", "label"], "lang": "en"},
        {"value": "TI", "types": ["acronym"], "lang": None},
        {"value": "Institut des marées", "types": ["label"], "lang": "fr"},
    ],
    "types": ["facility"],
    "locations": [{"geonames_id": 3030300, "geonames_details": {"name": "Brest", "country_code": "FR"}}],
    "relationships": [{"type": "parent", "id": "https://ror.org/02", "label": "Sea Agency"}],
}


def test_ror_says_the_same_in_both_schemas(read, caplog):
    one, two = (json.dumps([{"id": "https://ror.org/01"} | each], indent=1) for each in (ROR_1, ROR_2))
    triples = read({"ror.json": two, "ror.csv": "id,name\n1,Twice\n"}, zipped=True)
    assert "reading ror.json, and skipping ror.csv" in caplog.text
    assert triples == read({"ror.json": one})
    assert {
        ("https://ror.org/01", SKOS + "prefLabel", "Tide Institute", STRING),
        ("https://ror.org/01", ALIAS, "Institut des marées", "@fr"),
        ("https://ror.org/01", "https://schema.org/parentOrganization", "https://ror.org/02", None),
        ("https://ror.org/01", "https://schema.org/location", "https://sws.geonames.org/3030300/", None),
    } <= triples


@pytest.mark.parametrize("lines_at_once", [1, 3, 1000])
def test_an_indented_array_is_read_a_stretch_at_a_time(monkeypatch, lines_at_once):
    monkeypatch.setattr(jsonl, "_LINES_AT_ONCE", lines_at_once)
    lines = json.dumps([{"a": [1, "]"]}, {"b": None}], indent=1).splitlines(keepends=True)
    assert list(jsonl.parse_objects(lines, "x")) == [(2, {"a": [1, "]"]}), (8, {"b": None})]
    for damaged, line in ((lines[:8], 9), ([*lines[:8], "oops\n", *lines[8:]], 9)):
        with pytest.raises(InputError, match=f"line {line}: this is not JSON"):
            list(jsonl.parse_objects(damaged, "x"))


def test_annifs_subjects(read):
    assert read({"a.tsv": "<http://x.test/1>\ttides\t55.1\n"}) == {
        ("http://x.test/1", SKOS + "prefLabel", "tides", STRING),
        ("http://x.test/1", SKOS + "notation", "55.1", STRING),
    }


@pytest.mark.parametrize(
    "context",
    ["http://www.schema.org", "https://schema.org/docs/jsonldcontext.json", [{"x": "u:"}, "https://schema.org/"]],
)
def test_schema_org_names_people_from_parts_and_keeps_a_blank_nodes_id(read, context):
    people = [{"givenName": "Ada", "familyName": "Stone"}, {"name": "Bo"}, {"name": "Bo"}]
    first, again = (
        read({"a.jsonld": json.dumps({"@context": context, "@graph": each})}) for each in (people, people[::-1])
    )
    assert first == again
    assert len({triple[0] for triple in first}) == 3
    assert [value for _, predicate, value, _ in first if predicate == OTHER_NAME] == ["Ada Stone"]


@pytest.mark.parametrize(
    ("time", "precision", "stored"),
    [
        ("-0044-03-15", 11, ("-0044-03-15", XSD + "date")),
        ("+1901-00-00", 7, ("20th century", STRING)),
        ("-0300-00-00", 7, ("3rd century BC", STRING)),
        ("+1985-00-00", 8, ("1980s", STRING)),
    ],
)
def test_wikidatas_dates_claim_no_more_than_is_known(read, time, precision, stored):
    value = {"type": "time", "value": {"time": f"{time}T00:00:00Z", "precision": precision}}
    item = {
        "id": "Q1",
        "claims": {"P1": [{"mainsnak": {"datavalue": value}}]},
        "sitelinks": {"frwiki": {"title": "Ys"}},
    }
    assert {stored, ("Ys", "@fr")} <= {triple[2:] for triple in read({"a.json": json.dumps(item)})}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.obo", "[Term]\nid: X:1\ndef: no quotes\n", r"a\.obo, line 3: the def has no text in quotes"),
        ("a.obo", "[Term]\nname: leaf\n", r"line 1: the \[Term\] has no id"),
        ("a.obo", "<html>Not found</html>", "line 1: this is not OBO"),
        ("a.json", '{"graphs": [{"nodes": [{"lbl": "leaf"}]}]}', "not an OBO Graph"),
        ("a.json", '{"graphs": [{"nodes":\n[', "line 2: this is not JSON"),
        ("a.json", '[\n{"id": "https://ror.org/01"}]', "line 2: this is not a record of ROR"),
        ("a.tsv", "<u:1>\ttides\nwaves\n", "line 2: this is not a line of Annif's TSV"),
        ("a.txt", place(1, "Sion", "P.PPL", "CH") + "2\tCut", "line 2: a line of GeoNames' places needs an id and 19"),
        ("a.zip", "PK and no more", "the archive is damaged"),
    ],
)
def test_errors_name_the_file_and_the_place(read, name, text, message):
    with pytest.raises(InputError, match=message):
        read({name: text})


def test_a_zip_keeps_its_files_to_itself_and_has_a_limit(read, monkeypatch, tmp_path):
    assert ("u:Ys", LABEL, "Ys", STRING) in read({f"../../../{tmp_path}/escaped.txt": "name\nYs\n"}, zipped=True)
    assert not (tmp_path / "escaped.txt").exists()
    with pytest.raises(InputError, match=r"a\.zip.deep.b\.obo, line 1"):
        read({"deep/b.obo": "?"}, zipped=True)
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to over 1,000 bytes"):
        read({"a.txt": "Ys\n" * 1000}, zipped=True)


@pytest.mark.parametrize("published", [place(1, 'Le "Bourg"', "P.PPL", "CH", others="a,b"), "<u:1>\ttides, high\n"])
@pytest.mark.parametrize("separator", ",;\t")
def test_a_file_of_tabs_may_have_been_through_a_spreadsheet(read, published, separator):
    saved = io.StringIO()
    csv.writer(saved, delimiter=separator, quoting=csv.QUOTE_ALL).writerow([*published.strip().split("\t"), ""])
    assert read({"b.txt": saved.getvalue()}) == read({"a.txt": published})
