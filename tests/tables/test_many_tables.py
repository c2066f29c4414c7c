"""One run over several tables, which shares what it has fetched and looks the next tables' names up early."""

from collections import Counter

import pytest

import sameas
from sameas.errors import LimitError
from sameas.graph import Transaction
from sameas.kb import catalog
from sameas.tables import api
from sameas.tables.cea import cache
from sameas.tables.cea.search import search_exactly
from sameas.tables.columns import MAX_COLUMNS
from sameas.tables.streaming import prefetch, slices
from sameas_loaders.errors import InputError

TABLES = [
    [["State", "People"], ["Alabama", 5_024_279], ["Georgia", 10_711_908], ["Californa", 39_538_223]],
    [["Country", "People"], ["Georgia", 3_728_573], ["United States", ""]],
    [["Firm", "Seat"], ["Apple", "Cupertino"], ["Amazon", "Seattle"], ["Micro soft Corp", "Redmond"]],
]


def in_one_run(tables, kb, results, after=lambda: None):
    def use(annotation):
        results.append(api.whole(annotation, explain=True))
        after()

    api.annotate_each(map(api.open_table, tables), kb, api.Options(), use)
    return results


@pytest.mark.parametrize(("remembered", "group"), [(0, 1), (cache.MAX_REMEMBERED, prefetch.GROUP_CELLS)])
def test_each_table_gets_what_it_gets_alone(wikidata, monkeypatch, remembered, group):
    monkeypatch.setattr(prefetch, "GROUP_CELLS", group)
    monkeypatch.setattr(cache, "MAX_REMEMBERED", remembered)
    alone = [sameas.annotate_table(rows, wikidata, explain=True, save=False) for rows in TABLES]
    assert in_one_run(TABLES * 3, wikidata, []) == alone * 3
    assert alone[0].cells[1].entity != alone[1].cells[0].entity


@pytest.fixture
def searched(monkeypatch):
    counts, run = Counter(), Transaction.run

    def counting(tx, query, parameters=None, /, **named):
        counts.update(parameters["keys"] if query == "kb/exact" else ())
        return run(tx, query, parameters, **named)

    monkeypatch.setattr(Transaction, "run", counting)
    return counts


def test_a_name_is_not_searched_for_again_in_every_table(wikidata, searched):
    in_one_run(TABLES * 5, wikidata, [])
    assert searched["georgia"] == 1


def test_between_slices_only_the_names_that_recur_are_kept(wikidata, searched, monkeypatch):
    def slice_of(letter):
        strangers = [[f"Zq{letter}{'x' * n}", 1] for n in range(20)]
        return [["Alabama", 5_024_279], *strangers, *[["Georgia", 10_711_908]] * 29]

    rows = [["State", "People"], *slice_of("a"), *slice_of("b"), *slice_of("c")]
    whole = sameas.annotate_table(rows, wikidata, explain=True, save=False)
    monkeypatch.setattr(slices, "SLICE_CELLS", 1)
    monkeypatch.setattr(cache, "MAX_BETWEEN_SLICES", 20)
    searched.clear()
    assert sameas.annotate_table(rows, wikidata, explain=True, save=False) == whole
    assert (searched["georgia"], searched["alabama"]) == (1, 3)


def test_what_is_remembered_is_bounded(graph, wikidata, monkeypatch):
    monkeypatch.setattr(cache, "MAX_REMEMBERED", 2)
    memory, kb = cache.Memory(), catalog.open_kb(graph, wikidata)
    sizes = []
    for name in "abcd":
        search_exactly(graph, memory.of(graph, kb), [name * 9])
        memory.bound()
        sizes.append(memory.of(graph, kb).size)
    assert sizes == [1, 2, 0, 1]


def test_tables_after_a_reload_link_to_the_new_knowledge_base(make_kb):
    make_kb(':old rdfs:label "Paris" .')
    rows = [["Town"], ["Paris"]]
    results = in_one_run([rows] * 3, "scratch", [], after=lambda: make_kb(':new rdfs:label "Paris" .'))
    assert [result.cells[0].entity for result in results[-2:]] == ["urn:t:new"] * 2


def test_a_bad_table_is_reported_in_its_turn(wikidata):
    results = []
    with pytest.raises(LimitError, match="columns"):
        in_one_run([*TABLES, [["wide"] * (MAX_COLUMNS + 1)], *TABLES], wikidata, results)
    assert len(results) == len(TABLES)


def test_the_tables_before_an_unreadable_one_are_finished(wikidata, tmp_path):
    results = []
    with pytest.raises(InputError):
        in_one_run([*TABLES, tmp_path / "none.csv"], wikidata, results)
    assert len(results) == len(TABLES)
