import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sameas.language.acronyms import definitions
from sameas.language.sentences import sentence_spans
from sameas.language.tagging import tag
from sameas.language.words import singular


@pytest.mark.parametrize(
    "sentences",
    [
        ["Dr. Smith met J. R. Jones in St. Louis.", "They talked."],
        ["See Fig. 2 and Kim et al. (2020), e.g. Table 3.", "It rose by 2.5 points!", '"Why?" she asked.'],
        ["We grew E. coli in the U.S.", "The cells died.", "mRNA was kept."],
        ["A line that is\nwrapped goes on."],
    ],
)
def test_sentences(sentences):
    text = " ".join(sentences)
    assert [text[start:end] for start, end in sentence_spans(text)] == sentences


def test_blank_lines_bullets_and_chinese_stops_end_sentences():
    text = "Title\r\n\r\n• one\n• two\n\n你好。再见。"
    assert [text[start:end] for start, end in sentence_spans(text)] == ["Title", "• one", "• two", "你好。", "再见。"]


@pytest.mark.parametrize(
    ("text", "tags"),
    [
        ("We model the state-of-the-art model", "PRP VBP DT JJ NN"),
        ("Kim's parser labels the trees", "NNP POS NN VBZ DT NNS"),
        ("Programs in C++ take 2.5 GB", "NNS IN NNP VB CD NNP"),
    ],
)
def test_tags(text, tags):
    assert " ".join(token.tag for token in tag(text)) == tags


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("We use a hidden Markov model (HMM).", [("HMM", "hidden Markov model")]),
        ("large language models (LLMs; Kim 2020)", [("LLMs", "large language models")]),
        ("the WHO (World Health Organization) says", [("WHO", "World Health Organization")]),
        ("by text topic transfer (TTT)", [("TTT", "text topic transfer")]),
        ("in messenger ribonucleic acid (mRNA)", [("mRNA", "messenger ribonucleic acid")]),
        ("as shown before (Fig 2) and (see below) in (2020)", []),
    ],
)
def test_acronyms(text, expected):
    assert [(found.short, found.long) for found in definitions(text)] == expected


@pytest.mark.parametrize(
    "pair",
    str.split("""cells:cell studies:study Mice:Mouse analyses:analysis classes:class GPUs:GPU viruses:virus caches:cache
    approaches:approach databases:database species:species analysis:analysis AIDS:AIDS has:has ties:tie"""),
)
def test_singular(pair):
    plural, expected = pair.split(":")
    assert singular(plural) == expected


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text() | st.text("AaBbİs .()-\n'"))
def test_offsets_fit_any_text(text):
    visible = "".join(text.split())
    assert "".join("".join(text[start:end].split()) for start, end in sentence_spans(text)) == visible
    assert "".join(text[token.start : token.end] for token in tag(text)) == visible
    for found in definitions(text):
        assert (text[found.short_start : found.short_end], text[found.long_start : found.long_end]) == (
            found.short,
            found.long,
        )
