"""From documents to profiles, by rules or by a language model."""

import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from sameas.errors import UsageError
from sameas.graph import Graph
from sameas.language.sentences import sentence_spans
from sameas.profiles.extraction.filters import asserted_part, without_quotations
from sameas.profiles.extraction.mentions import Reader
from sameas.profiles.extraction.statements import read_statements
from sameas.profiles.extraction.things import Things
from sameas.profiles.settings import Origin
from sameas.util.progress import progress
from sameas_loaders.documents import checked_document, document_files, read_documents
from sameas_loaders.files import bare_stem
from sameas_loaders.profiles import Profile, source_name

_MAX_SENTENCE = 2_000


def sources_of(
    paths: Sequence[Path], text: str | None, encoding: str | None
) -> tuple[dict[str, str], dict[str, Origin]]:
    """The text and the origin of each document, by the name of its source."""
    texts, origins = {}, {}
    if text is not None:
        checked = checked_document(text).text
        texts[f"text-{hashlib.blake2b(checked.encode(), digest_size=4).hexdigest()}"] = checked
    for file in (file for path in paths for file in document_files(path)):
        for document in read_documents(file, encoding):
            # With its suffix, a document cannot take the place of a table of the same name.
            source = source_name(file.name if document.id == file.name else f"{bare_stem(file)}#{document.id}")
            if source in texts:
                raise UsageError(f"Two documents are called {source}. A source is named after its file: rename one.")
            texts[source] = document.text
            origins[source] = Origin(str(file.resolve()), document=document.id)
    if not texts:
        raise UsageError("There is no text to extract from. Name a file, or give --text.")
    return texts, origins


def extract_from(
    graph: Graph, texts: Mapping[str, str], owner: str, llm: str | None, max_calls: int | None, save: bool
) -> list[Profile]:
    if llm is None:
        found = {}
        with progress("Extracting profiles", len(texts)) as advance:
            for source, text in texts.items():
                found[source] = by_rules(text)
                advance()
    else:
        found = _by_model(graph, texts, owner, llm, max_calls, save)
    return [thing.as_profile(source) for source, things in found.items() for thing in things.by_id.values()]


def by_rules(text: str) -> Things:
    reader = Reader()
    text = without_quotations(text)
    for start, end in sentence_spans(text):
        sentence = " ".join(text[start:end].split())[:_MAX_SENTENCE]
        asserted = len(asserted_part(sentence))
        # Names count wherever they stand; statements only in the asserted part.
        read_statements([item for offset, item in reader.items(sentence) if offset < asserted])
    return reader.things


def _by_model(
    graph: Graph, texts: Mapping[str, str], owner: str, model: str, max_calls: int | None, save: bool
) -> dict[str, Things]:
    from sameas.models.llm import LLM
    from sameas.profiles.extraction.asking import TASK, questions_about, take_answer

    questions = [(source, question) for source, text in texts.items() for question in questions_about(text)]
    with LLM(graph, model, max_calls=max_calls, save=save) as llm:
        answers = llm.ask(TASK, [question for _, question in questions], owner)
    found = {source: Things() for source in texts}
    for (source, question), answer in zip(questions, answers, strict=True):
        if answer is not None:
            take_answer(found[source], question, answer)
    return found
