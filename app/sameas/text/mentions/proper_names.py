"""Named entities, found by their capitals, or by a Hugging Face token classifier."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from sameas.errors import SameasError
from sameas.language.languages import Language
from sameas.language.sentences import sentence_spans
from sameas.language.tagging import Token, is_common_word
from sameas.language.words import STOP_WORDS, word_set
from sameas.names.people import given_names
from sameas.names.word_lists import TITLES
from sameas.text.mentions.coreference import Span, is_person_name
from sameas.util.batching import batched_by_weight

_CALENDAR = word_set(
    """monday tuesday wednesday thursday friday saturday sunday january february march april may june july august
    september october november december jan feb aug sept oct nov dec"""
)
TITLES_AND_DAYS = TITLES | _CALENDAR
_NO_NAMES = TITLES_AND_DAYS | STOP_WORDS
CLASSIFIED_CHARACTERS = 800  # Well within a model's 512 tokens.


def by_capitals(text: str, tokens: Sequence[Token], language: Language) -> tuple[list[Span], list[Span]]:
    """The proper names, and those of them that are people's, which no shorter name may split: `Paris Hilton`."""
    if language.is_english:
        runs = [run for run in _capitalised_runs(text, tokens) if _is_name(tokens[run.start : run.stop])]
    else:
        runs = _tagged_runs(text, tokens)
    names = [(tokens[run[0]].start, tokens[run[-1]].end) for run in runs]
    people = [
        (start, end)
        for run, (start, end) in zip(runs, names, strict=True)
        if is_person_name(text[start:end], language) or (language.is_english and _follows_title(tokens, run[0]))
    ]
    return names, people


def _is_name(tokens: Sequence[Token]) -> bool:
    """A lone ordinary word with a capital is a mention only if the knowledge base knows it."""
    return len(tokens) > 1 or (len(tokens[0].text) > 1 and not is_common_word(tokens[0].text))


def _follows_title(tokens: Sequence[Token], index: int) -> bool:
    before = [token.text for token in tokens[max(0, index - 2) : index] if token.text != "."]
    return bool(before) and before[-1][0].isupper() and before[-1].lower() in TITLES


def _tagged_runs(text: str, tokens: Sequence[Token]) -> list[range]:
    """A given name and the capitalised word after it are a name too, whatever else these words may mean."""
    runs: list[range] = []
    for index, token in enumerate(tokens):
        follows = index > 0 and text[tokens[index - 1].end : token.start] in (" ", "\n")
        after_given_name = (
            follows and tokens[index - 1].text.istitle() and tokens[index - 1].text.lower() in given_names()
        )
        if token.tag == "NNP" or (after_given_name and token.text.istitle() and token.tag == "NN"):
            if follows and runs and runs[-1].stop == index:
                runs[-1] = range(runs[-1].start, index + 1)
            else:
                runs.append(range(index - after_given_name, index + 1))
    return [run for run in runs if len(run) > 1 or len(tokens[run[0]].text) > 1]


def _capitalised_runs(text: str, tokens: Sequence[Token]) -> list[range]:
    """The stretches of tokens that are proper names, titles left out."""
    runs, first = [], None
    for index, token in enumerate(tokens):
        if first is not None and not _continues(text, tokens, index):
            runs.append(range(first, index))
            first = None
        if first is None and (is_proper(token) or _opens_a_name(tokens, index)):
            first = index
    return runs if first is None else [*runs, range(first, len(tokens))]


def is_proper(token: Token) -> bool:
    if not token.text[0].isupper() or (word := token.text.lower()) in TITLES_AND_DAYS:
        return False
    if word in STOP_WORDS:
        return len(word) > 1 and token.text.isupper()  # US, WHO
    return token.tag.startswith("NNP") or not is_common_word(word)


def _opens_a_name(tokens: Sequence[Token], index: int) -> bool:
    """`New` before `York`, which the tagger takes for a mere adjective at the start of a sentence."""
    token = tokens[index]
    is_modifier = token.text[0].isupper() and token.tag.startswith(("JJ", "NN")) and token.text.lower() not in _NO_NAMES
    return is_modifier and index + 1 < len(tokens) and is_proper(tokens[index + 1])


def _continues(text: str, tokens: Sequence[Token], index: int) -> bool:
    before, token = tokens[index - 1], tokens[index]
    if text.count("\n", before.end, token.start) > 1:
        return False
    is_initial = token.text == "." and len(before.text) == 1 and before.text.isupper()
    if is_initial or token.text == "&":
        return index + 1 < len(tokens) and is_proper(tokens[index + 1])
    word = token.text.lower()
    return is_proper(token) or (token.text[0].isupper() and word not in _NO_NAMES)


def classified_spans(text: str, model: str) -> list[Span]:
    """The named entities that a token classifier finds."""
    pieces = batched_by_weight(_short_stretches(text), lambda span: span[1] - span[0], CLASSIFIED_CHARACTERS // 2)
    stretches = [(piece[0][0], piece[-1][1]) for piece in pieces]
    results = _classifier(model)([text[start:end] for start, end in stretches]) if stretches else []
    return [
        (offset + int(entity["start"]), offset + int(entity["end"]))
        for (offset, _), entities in zip(stretches, results, strict=True)
        for entity in entities
    ]


def _short_stretches(text: str) -> list[Span]:
    step = CLASSIFIED_CHARACTERS // 2
    return [(cut, min(cut + step, end)) for start, end in sentence_spans(text) for cut in range(start, end, step)]


@cache
def _classifier(model: str) -> Any:
    try:
        from transformers import logging, pipeline
    except ImportError as error:
        raise SameasError("--ner needs an extra. In the checkout, run: pip install '.[ner]'") from error
    logging.set_verbosity_error()  # Its report on unused weights is no news to the user.
    try:
        return pipeline("token-classification", model=model, aggregation_strategy="first")
    except (OSError, ValueError) as error:
        raise SameasError(
            f"Cannot load the model {model!r}. Name a Hugging Face token classifier, such as dslim/bert-base-NER, "
            "or a folder that holds one."
        ) from error
