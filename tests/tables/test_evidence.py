"""What a row, a column and the list itself say about a cell."""

import pytest

import sameas
from sameas.kb import catalog, lookup, namesakes

SYLLABLES = [consonant + vowel for consonant in "bdklmnrst" for vowel in "aeiou"]
VILLAGES = [f"{first}{second}thorpe".capitalize() for first in SYLLABLES[:20] for second in SYLLABLES[20:40]]
LANDS = """id,name,aliases,type,parent,code,population
ar,Arvonia,AR,Land,,,
na,Navarria,NA,Land,,,
a1,Eastwick,,Town,ar,00071,9000
n1,Eastwick,,Town,na,00310,100
a2,Westholm,,Town,ar,00072,9000
n2,Westholm,,Town,na,00311,100
a3,Norbury,,Town,ar,00073,100
"""


@pytest.fixture
def load(graph, tmp_path):
    def loaded(text):
        (tmp_path / "evidence.csv").write_text(text, encoding="utf-8")
        return sameas.load_kb(tmp_path / "evidence.csv").kb.name

    yield loaded
    sameas.drop_kb("evidence")


def links(rows, kb, **options):
    cells = sameas.annotate_table(rows, kb, save=False, **options).cells
    return [cell.entity and cell.entity.rpartition(":")[2] for cell in cells if cell.column == 0]


def test_a_code_that_looks_missing_or_has_lost_its_zeros(load):
    kb = load(LANDS)
    assert links([["town", "land"], ["Eastwick", "NA"], ["Westholm", "AR"], ["Norbury", "AR"]], kb) == [
        "n1",
        "a2",
        "a3",
    ]
    assert links([["town", "code"], ["Eastwick", 310], ["Westholm", 311], ["Norbury", 73]], kb) == ["n1", "n2", "a3"]


@pytest.mark.parametrize(("header", "count"), [("parent", 3), ("parent", 400), ("village", 400)])
def test_namesakes_are_told_apart_by_their_row_however_many_they_are(load, header, count):
    villages = [f"v{n},{name},Village," for n, name in enumerate(VILLAGES[:count]) if header == "parent"]
    halls = [f"h{n},Village Hall,Hall,{f'v{n}' if villages else name}" for n, name in enumerate(VILLAGES[:count])]
    kb, asked = load("\n".join([f"id,name,type,{header}", *villages, *halls])), [count - 1, count // 2, 0]
    assert links([["hall", "where"], *(["Village Hall", VILLAGES[n]] for n in asked)], kb) == [f"h{n}" for n in asked]
    if villages:
        [hall, _] = sameas.link_text(f"We met at the Village Hall in {VILLAGES[count - 1]}.", kb, save=False).mentions
        assert hall.entity == f"urn:sameas:evidence:h{count - 1}"


@pytest.mark.parametrize("most_below", [0, namesakes.MOST_BELOW])
def test_namesakes_are_narrowed_alike_from_their_name_and_from_their_clues(graph, load, monkeypatch, most_below):
    monkeypatch.setattr(namesakes, "MOST_BELOW", most_below)
    places = [f"v{n},{name},{'north' if n < 2 else 'south'}" for n, name in enumerate(VILLAGES[:20])]
    places += [f"h{n},Village Hall,v{n}" for n in range(20)] + ["north,Northshire,", "south,Southshire,", "i,Inn,v5"]
    kb = catalog.open_kb(graph, load("\n".join(["id,name,parent", *places])))
    nodes = {name: hits[0].entity.node for name, hits in lookup.exact(graph, kb, ["Northshire", *VILLAGES[:6]]).items()}

    def halls(*clues):
        [hits] = namesakes.narrowed(graph, kb, [("village hall", {nodes[clue] for clue in clues})])
        return [hit.entity.iri.rpartition(":")[2] for hit in hits]

    assert halls(VILLAGES[5]) == ["h5"]
    assert halls("Northshire") == ["h0", "h1"]
    assert halls("Northshire", VILLAGES[1]) == ["h1", "h0"]


@pytest.mark.parametrize(("most_namesakes", "may_fit"), [(20, 1), (19, None)])
def test_a_name_that_recurs_is_indexed_and_narrowed_as_before(graph, load, monkeypatch, most_namesakes, may_fit):
    monkeypatch.setattr(namesakes, "MOST_NAMESAKES_INDEXED", most_namesakes)
    places = [f"v{n},{name},{'north' if n < 2 else 'south'}," for n, name in enumerate(VILLAGES[:20])]
    places += [f"h{n},Village Hall,v{n},Box {n}" for n in range(20)] + ["north,Northshire,,", "south,Southshire,,"]
    kb = catalog.open_kb(graph, load("\n".join(["id,name,parent,letters", *places, "i,Inn,v5,Box 7"])))
    north, village = (lookup.exact(graph, kb, [name])[name][0].entity.node for name in ("Northshire", VILLAGES[5]))
    queries = [("village hall", clues) for clues in ({north}, {village}, {"box 7"}, {north, "box 1"}, {"box 99"})]
    index = namesakes.ClueIndex()
    for _ in range(namesakes.PASSES_BEFORE_INDEXING + 2):
        found = namesakes.narrowed(graph, kb, queries, index)
        halls = [[hit.entity.iri.rpartition(":")[2] for hit in hits] for hits in found]
        assert halls == [["h0", "h1"], ["h5"], ["h7"], ["h1", "h0"], []]
    nodes = index.may_fit("village hall", ["box 7"])
    assert (nodes and len(nodes)) == may_fit


def test_a_rare_word_outweighs_many_common_ones(load):
    fields = ["Marine", "Polar", "Soil", "Solar", "Forest", "Cancer", "Energy", "Space"]
    names = [f"National Institute for {field} Research and Technology" for field in fields]
    names += [f"Ministry of Health ({land})" for land in ("Peru", "Kenya", "Norway")]
    kb = load("name\n" + "\n".join(names))
    rows = [["Body"], ["Natl Inst for Polar Research & Technology"], [names[0].replace("Marine", "Desert")]]
    rows += [["Ministry of Health (Chile)"], ["Kenyan Ministry of Health"]]
    cells = sameas.annotate_table(rows, kb, save=False, explain=True).cells
    assert [cell.name for cell in cells] == [names[1], None, None, "Ministry of Health (Kenya)"]
    assert cells[0].candidates[0].score == cells[0].score


def test_a_column_of_a_kind_that_is_lacking_gets_no_confident_links(load):
    things = ["Wren,Ship", "Robin,Person", "Swift,Language", "Martin,Guitar", "Jay,Town", "Kite,Toy"]
    kb = load("name,type\n" + "\n".join(things))
    birds = ["Wren", "Robin", "Swift", "Chaffinch", "Dunnock", "Martin", "Nuthatch", "Bullfinch", "Linnet", "Siskin"]
    cells = sameas.annotate_table([["Bird"], *([bird] for bird in birds)], kb, save=False).cells
    assert len(cells) == len(birds) and max(cell.score for cell in cells) < 0.9
