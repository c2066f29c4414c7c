"""Known names are found wherever they stand, in whatever form, and in the text's own language."""

import pytest

import sameas
from sameas.language.compounds import parts_of
from sameas.language.derivation import nouns_behind
from sameas.language.languages import ENGLISH, Language, language_of

NAMES = {
    "suite": "Suite No. 4",
    "society": "Society for the Care of the Outer Skerry Lights and Bells",
    "club": "Society",
    "river": "Watchers of the Silver River",
    "watchers": "Watchers",
    "saga": "Tidefall: The Last Ferry",
    "town": "Quillhaven",
    "inn": "Marlow's",
    "americas": "Americas",
    "illinois": "IL",
    "gene": "CLOCK",
    "moth": "Noctua tessellae",
    "moth2": "Noctua orvani",
    "tokyo": "東京大学",
}
TERMS = {
    "cell": "amber stem cell",
    "stem": "stem cell",
    "swollen": "swollen",
    "frayed": "frayed",
    "thorax": "thorax",
    "cortex": "cortex",
    "plate": "thoracic plate",
    "tumor": "fiber tumor",
    "leaves": "Fallen leaves",
}
GERMAN = {
    "baecker": "Bäcker",
    "haus": "historisches Rathaus",
    "lehrer": "Lehrer",
    "musik": "Musik für Kinder",
    "einkauf": "Einkaufsleiter",
    "verkauf": "Verkaufsleiter",
    "gift": "Gift",
    "was": "Hut",
    "pflege": "Pflege der alten Menschen",
    "boden": "saurer Boden",
}
FINNISH = {"kissa": "kissat", "kirjasto": "yleiset kirjastot", "lahti": "Lahti", "vesi": "vesi", "puu": "puut"}


@pytest.fixture(scope="module")
def linked(graph, tmp_path_factory):
    folder = tmp_path_factory.mktemp("names")
    lists = {"names": NAMES, "terms": TERMS, "german": GERMAN, "finnish": FINNISH}
    for kb, names in lists.items():
        rows = [f'{key},"{name}"' for key, name in names.items()]
        (folder / f"{kb}.csv").write_text("\n".join(["id,name", *rows]), encoding="utf-8")
        sameas.load_kb(folder / f"{kb}.csv", kb, force=True)

    def link(text, kb, **options):
        mentions = sameas.link_text(text, kb, save=False, **options).mentions
        return [(m.text, m.entity.rpartition(":")[2]) for m in mentions if m.entity]

    yield link
    for kb in lists:
        sameas.drop_kb(kb)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("They played Suite No. 4 twice.", [("Suite No. 4", "suite")]),
        (f"He left the {NAMES['society']} in May.", [(NAMES["society"], "society")]),
        ("We saw Tidefall: The Last Ferry.", [("Tidefall: The Last Ferry", "saga")]),
        ("We saw Tidefall, the last ferry.", [("Tidefall", "saga")]),
        ("A Quillhaven-based firm", [("Quillhaven", "town")]),
        ("To Quill\u00adhaven by ferry", [("Quill\u00adhaven", "town")]),
        ("We ate at Marlow's, America's best.", [("Marlow's", "inn")]),
        ("Levels of IL-6 rose.", []),
        ("The clock stopped, and CLOCK was absent.", [("CLOCK", "gene")]),
        (
            "Noctua tessellae flies. N. tessellae and N. orvani rest.",
            [("Noctua tessellae", "moth"), ("N. tessellae", "moth"), ("N. orvani", "moth2")],
        ),
        ("彼は東京大学で学んだ。", [("東京大学", "tokyo")]),
    ],
)
def test_proper_names(linked, text, found):
    assert linked(text, "names") == found


def test_a_misspelt_long_name_is_not_taken_for_its_first_word(linked):
    assert "watchers" not in dict(linked("We read Watchers of the Siver River.", "names")).values()


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("The wings were swollen and frayed.", [("swollen", "swollen"), ("frayed", "frayed")]),
        (
            "Amber stem cells (ASCs) grew. Each ASC split. Stem cells die.",
            [("Amber stem cells", "cell"), ("ASCs", "cell"), ("ASC", "cell"), ("Stem cells", "stem")],
        ),
        ("Two fibre tumours grew.", [("fibre tumours", "tumor")]),
        ("One fallen leaf lay there.", [("fallen leaf", "leaves")]),
        ("We saw cortical damage.", [("cortical", "cortex")]),
    ],
)
def test_terms(linked, text, found):
    assert linked(text, "terms") == found


def test_an_adjective_finds_its_noun_and_not_a_name_that_holds_it(linked):
    assert linked("thoracic", "terms", spans=[(0, 8)], embedder="none") == [("thoracic", "thorax")]
    assert {"pancreas", "larynx", "ventricle"} <= {
        noun for word in ("pancreatic", "laryngeal", "ventricular") for noun in nouns_behind(word)
    }


@pytest.mark.parametrize(
    ("kb", "text", "found"),
    [
        (
            "german",
            "Den Bäckern und den Lehrern gefällt es vor dem historischen Rathaus auf sauren Böden.",
            [
                ("Bäckern", "baecker"),
                ("Lehrern", "lehrer"),
                ("historischen Rathaus", "haus"),
                ("sauren Böden", "boden"),
            ],
        ),
        (
            "finnish",
            "Lahdessa kissalle annetaan vettä, ja se nukkuu usein yleisessä kirjastossa.",
            [("Lahdessa", "lahti"), ("kissalle", "kissa"), ("vettä", "vesi"), ("yleisessä kirjastossa", "kirjasto")],
        ),
    ],
)
def test_inflected_names_are_found(linked, kb, text, found):
    assert linked(text, kb) == found


@pytest.mark.parametrize(("title", "entity"), [("Grundschullehrer", "lehrer"), ("Leiter des Einkaufs", "einkauf")])
def test_a_compound_is_near_its_parts(linked, title, entity):
    assert linked(title, "german", spans=[(0, len(title))]) == [(title, entity)]


def test_another_language_gets_no_english_rule(make_kb):
    make_kb(':kin rdfs:label "Kind" . :bill rdfs:label "Bill Clinton" . :her rdfs:label "Her" .')
    text = "Bill Clinton kommt heute nicht mehr zu uns. Her damit!"
    spans = [(0, 12), (text.index("Her"), text.index("Her") + 3)]
    entities = [m.entity for m in sameas.link_text(text, "scratch", spans=spans, save=False).mentions]
    as_english = sameas.link_text(text, "scratch", spans=spans, language="en", save=False).mentions
    assert (entities[1], as_english[1].entity) == ("urn:t:her", "urn:t:bill")
    with pytest.raises(sameas.SameasError, match="such as en, de or fi"):
        sameas.link_text(text, "scratch", language="German")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("The council met on Monday and agreed.", "en"),
        ("hypobetalipoproteinemia xanthomatosis clinodactyly", "en"),
        ("Rio de Janeiro, Buenos Aires, La Paz", "en"),
        ("Der Rat hat sich am Montag getroffen und zugestimmt.", "de"),
        ("Le conseil s'est réuni lundi et a donné son accord.", "fr"),
        ("Valtuusto kokoontui maanantaina ja hyväksyi esityksen.", "fi"),
    ],
)
def test_the_language_of_a_text(text, code):
    assert language_of(text, ENGLISH) == Language(code)


def test_a_few_words_are_in_the_knowledge_bases_language():
    assert language_of("Offizier im Dienst", Language("de")).code == "de"
    assert language_of("He is the head of the school", Language("de")).code == "en"


def test_compounds():
    known = {"arbeit", "amt", "markt", "politik", "leiter"}.__contains__
    assert parts_of("arbeitsmarktpolitik", known) == ["arbeit", "markt", "politik"]
    assert parts_of("filialleiter", known) == ["filial", "leiter"]
    assert parts_of("gesamt", known) == ["gesamt"]
