import pytest

from sameas.papers.api import build_papers
from sameas.papers.mentions.chunks import prose_of
from sameas.papers.mentions.spans import candidates
from sameas.papers.reading import read
from sameas_loaders.papers.marked import from_record


@pytest.fixture
def build(marked):
    return lambda text, **options: build_papers(marked(text), save=False, **options).papers[0]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Tide gauges", "a tide-gauge"),
        ("hidden Markov model (HMM)", "HMMs"),
        ("Escherichia coli", "E. coli"),
        ("tumour cells", "tumor cell"),
        ("cell migration", "migration of cells"),
        ("Quill", "the Quill model"),
        ("SciQ model", "SciQ baseline"),
        ("data set", "datasets"),
        ("Orvane Optics GmbH", "Orvane Optics"),
        ("IL-1β", "IL-1beta"),
        ("Catalyst", "catalyst"),
        ("hydro\u00adphone", "hydrophone"),
    ],
)
def test_one_thing(build, merged, one, other):
    assert merged(build(f"Look at [{one}] here. Then consider [{other}] there.")) == [[one, other]]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Layer 2", "Layer 3"),
        ("C++", "C#"),
        ("Pax6+/- mice", "Pax6-/- mice"),
        ("vitamin A", "vitamin D"),
        ("supervised learning", "unsupervised learning"),
        ("English-German translation", "German-English translation"),
        ("version 1.12", "version 11.2"),
        ("signal", "sign"),
        ("New York", "York"),
        ("CO", "Co"),
        ("IL-1β", "IL-1alpha"),
        ("Orvane Ltd", "Orvane GmbH"),
    ],
)
def test_two_things_even_at_a_low_threshold(build, merged, one, other):
    assert merged(build(f"Look at [{one}] here. Then consider [{other}] there.", threshold=0.3)) == []


def test_pronouns_and_vague_phrases_find_what_they_mean(build, merged):
    paper = build(
        "We propose [Quill], a [parser] for [legal texts]. [It] reads [contracts] and sorts [them]. "
        "A [tagging method] exists. This [method] is slow. Our [system] is fast."
    )
    assert merged(paper) == [["Quill", "It", "system"], ["contracts", "them"], ["tagging method", "method"]]
    assert (paper.concepts[0].label, paper.concepts[0].kind, paper.mode) == ("Quill", "named", "rules")


def test_the_same_pronoun_is_not_the_same_thing(build, merged):
    paper = build("[Quill] is fast, and [it] is small.\n\nMethods\n\n[Slate] is slow, and [it] is large.")
    assert merged(paper) == [["Quill", "it"], ["Slate", "it"]]


def test_a_name_gives_the_label_when_the_first_mention_has_none(build):
    [concept] = build("We present a new [method], called [Quill].").concepts
    assert (concept.label, concept.kind) == ("Quill", "named")


def test_one_named_file_is_not_every_file(build, merged):
    paper = build("Keep [files]. Add a [file] called [README]. [Files] are cheap.")
    assert merged(paper) == [["files", "file", "Files"]]


def test_deep_in_a_paper_our_model_is_still_its_subject(build, merged):
    paper = build("We propose [Quill]. " + "Much is said. " * 9 + "A [language model] helps. Our [model] wins.")
    assert merged(paper) == [["Quill", "model"]]


def test_iris_are_readable_unique_and_stable(marked):
    text = "A [model] fails. Another [model] works in [C++] and [Zürich]."
    first, again = (build_papers(marked(text, "a b"), save=False).papers[0] for _ in range(2))
    slugs = ["model", "model.2", "c-plus-plus", "zurich"]
    assert [concept.iri for concept in first.concepts] == [f"urn:sameas:paper:a%20b/concept/{slug}" for slug in slugs]
    assert first == again


def test_an_endless_run_of_definitions_gives_few_candidate_spans():
    reading = read(from_record({"text": "hidden Markov model (HMM) " * 100}, "endless", ""))
    assert len(list(candidates(reading, prose_of(reading)))) < 500


def test_two_hundred_identical_mentions(build):
    assert [len(concept.mentions) for concept in build("[Quill] works. " * 200).concepts] == [200]


def test_chunks_leave_out_citations_praise_and_idle_pronouns(build):
    paper = build(
        "It is hard to train a novel hidden Markov model (HMM) on legal texts (Lee et al., 2020). "
        "Figure 2 shows that the HMM needs machine learning, and its accuracy drops in Layer 2."
    )
    assert [mention.text for mention in paper.mentions] == [
        "hidden Markov model (HMM)",
        "legal texts",
        "HMM",
        "machine learning",
        "its",
        "accuracy",
        "Layer 2",
    ]


@pytest.mark.parametrize(
    ("text", "concepts"),
    [
        (
            "Harbour Bank (Kolby) failed. Harbour Bank (Marnsted) grew. Later Harbour Bank (Kolby) reopened.",
            [["Harbour Bank (Kolby)"] * 2, ["Harbour Bank (Marnsted)"]],
        ),
        ("We trained Heron (small) and Heron (large).", [["Heron (small)"], ["Heron (large)"]]),
        ("Pax6+/+ is not Pax6−/−, nor Pax6.", [["Pax6+/+"], ["Pax6−/−"], ["Pax6"]]),
        ("Cu(I) becomes Cu(II), and Cu(II) stays.", [["Cu(I)"], ["Cu(II)"] * 2]),
        ("See Heron (Table 2), Heron (left), Heron (right) and Heron (small).", [["Heron"] * 4]),
        (
            "Ilsabet Thornquist came. Dr. Thornquist met Osmer T. Wald. Mr. Wald and Osmer Wald agreed.",
            [["Ilsabet Thornquist", "Thornquist"], ["Osmer T. Wald", "Wald", "Osmer Wald"]],
        ),
        (
            "Anna Thornquist and Peter Thornquist came. Dr. Thornquist left.",
            [["Anna Thornquist"], ["Peter Thornquist"], ["Thornquist"]],
        ),
    ],
)
def test_namesakes_and_people(build, text, concepts):
    paper = build(text)
    assert [[paper.mentions[position].text for position in c.mentions] for c in paper.concepts] == concepts


def test_a_term_that_the_tags_would_cut_is_found_whole(build):
    paper = build("We train a graph neural network. The graph neural network is faster than Kalman filtering.")
    assert [concept.label for concept in paper.concepts] == ["graph neural network", "Kalman filtering"]


@pytest.mark.parametrize("text", ["", "[ ]", "[(] [.]", "[東京]は[東京]です。", "[the] [of] ['s]"])
def test_odd_mentions_are_kept_as_given(build, text):
    paper = build(text)
    assert len(paper.mentions) == text.count("[")
    assert all(mention.concept for mention in paper.mentions)
