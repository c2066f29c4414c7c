"""Text linking, for the commands, the server and Python programs."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from sameas import parallel, reviewer
from sameas.errors import NotFound, UsageError
from sameas.graph import Graph, connect
from sameas.kb import catalog, links
from sameas.kb.api import FilePath, as_paths, find_entity
from sameas.kb.model import Kb
from sameas.kb.precedents import words_of
from sameas.text import corrections, pipeline
from sameas.text.many import documents_of
from sameas.text.options import Options
from sameas.text.results import LinkedDocument, LinkedDocuments, StoredDocument, Topic
from sameas.text.store import documents as store
from sameas.text.store import reach
from sameas.text.topics.aggregation import topics_of
from sameas.text.topics.ranking import rank_topics
from sameas.text.word_lists import read_words
from sameas.util.batching import batched_by_weight, bulk_work
from sameas.util.progress import Advance, progress, warn
from sameas_loaders.documents import Document, checked_document, document_files, holds_several, key_of, read_documents
from sameas_loaders.messages import some

RANKINGS = ("auto", "aggregation")
CHARACTERS_AT_ONCE = 300_000
_WEIGHT_OF_A_DOCUMENT = 300


def link_text(
    text: str,
    kb: str | None = None,
    *,
    spans: Iterable[tuple[int, int]] | None = None,
    id: str | None = None,
    method: str = "auto",
    centrality: str = "degree",
    min_score: float = 0.0,
    explain: bool = False,
    ner: str | None = None,
    embedder: str | None = None,
    language: str | None = None,
    words: FilePath | None = None,
    save: bool = True,
) -> LinkedDocument:
    """Link the mentions of one text: those at `spans`, or else those that are found in it."""
    if not isinstance(text, str):
        raise UsageError(
            f"link_text takes one string, not a value of type {type(text).__name__}. link_texts takes many."
        )
    options = Options(
        method=method,
        centrality=centrality,
        min_score=min_score,
        explain=explain,
        ner=ner,
        embedder=embedder,
        language=language,
    )
    [linked] = link_documents([checked_document(text, id, spans)], kb, with_words(options, words), save=save)
    return linked


def link_texts(
    texts: Iterable[str] | Any,
    kb: str | None = None,
    *,
    column: str | int | None = None,
    id_column: str | None = None,
    method: str = "auto",
    centrality: str = "degree",
    min_score: float = 0.0,
    explain: bool = False,
    ner: str | None = None,
    embedder: str | None = None,
    language: str | None = None,
    words: FilePath | None = None,
    save: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
) -> LinkedDocuments:
    """Link many texts at once: a list, a Series, a dict of texts by id, or the `column` of a table or frame."""
    options = Options(
        method=method,
        centrality=centrality,
        min_score=min_score,
        explain=explain,
        ner=ner,
        embedder=embedder,
        language=language,
    )
    (documents, index), options = documents_of(texts, column, id_column), with_words(options, words)
    linked = list(
        link_documents(
            documents, kb, options, by_row=column is not None, save=save, workers=workers, scheduler=scheduler
        )
    )
    return LinkedDocuments(linked)._of((linked, index))


def link_files(
    files: FilePath | Iterable[FilePath],
    kb: str | None = None,
    *,
    method: str = "auto",
    centrality: str = "degree",
    min_score: float = 0.0,
    explain: bool = False,
    ner: str | None = None,
    embedder: str | None = None,
    language: str | None = None,
    words: FilePath | None = None,
    encoding: str | None = None,
    save: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
) -> LinkedDocuments:
    """Link every document in these files and folders: here, in `workers` local processes or on a Dask cluster."""
    options = Options(
        method=method,
        centrality=centrality,
        min_score=min_score,
        explain=explain,
        ner=ner,
        embedder=embedder,
        language=language,
    )
    paths, options = [file for path in as_paths(files) for file in document_files(path)], with_words(options, words)
    documents = [document for path in paths for document in read_documents(path, encoding)]
    linked = link_documents(documents, kb, options, files=paths, save=save, workers=workers, scheduler=scheduler)
    return LinkedDocuments(linked)


def with_words(options: Options, words: FilePath | None) -> Options:
    return replace(options, words=read_words(Path(words))) if words else options


def link_documents(
    documents: Iterable[Document],
    kb: str | None,
    options: Options,
    *,
    files: Sequence[Path] = (),
    by_row: bool = False,
    save: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Iterator[LinkedDocument]:
    """Link a stream of documents in batches. Each batch is stored before it is given.

    If the documents are all that `files` hold, or with `by_row` all of their tables, those that were stored from them
    before and are gone now are removed.
    """
    keys, tables = set(), set()
    for linked in _linked_in_batches(documents, kb, options, save, workers, scheduler):
        keys.add(key_of(linked.id, linked.source))
        if by_row and linked.source:
            tables.add(linked.source)
        yield linked
    sources = [*tables, *(str(file.resolve()) for file in files if holds_several(file))]
    if save and (gone := sources and store.remove_others(connect(), sources, keys)):
        listed = some((f"{row['id']} of {row['source']}" for row in gone), shown=3)
        warn(f"Removed the stored documents that are no longer in their files: {listed}. Their corrections are kept.")


def _linked_in_batches(
    documents: Iterable[Document],
    kb: str | None,
    options: Options,
    save: bool,
    workers: int | None,
    scheduler: str | None,
) -> Iterator[LinkedDocument]:
    graph = connect()
    name = catalog.find_summary(graph, kb)["name"]
    batches: Iterable[Sequence[Document]]
    batches = batched_by_weight(documents, lambda d: len(d.text) + _WEIGHT_OF_A_DOCUMENT, CHARACTERS_AT_ONCE)
    if reviewing := reviewer.current():
        reviewing.refuse_workers(workers, scheduler)
        batches = list(batches)
        with reviewing.first_pass(), progress("Finding doubtful mentions") as advance:
            for batch in batches:
                catalog.with_kb(graph, name, partial(_link_batch, graph, batch, options, False, advance))
    with parallel.pool(workers, scheduler, graph) as pool, progress("Linking mentions") as advance, bulk_work():
        if pool.in_this_process:
            for batch in batches:
                yield from catalog.with_kb(graph, name, partial(_link_batch, graph, batch, options, save, advance))
        else:
            for done in pool.map(partial(_link_on_worker, name, options), batches):
                yield from catalog.with_kb(graph, name, partial(_take_over, graph, done, options, save, advance))


def _link_batch(
    graph: Graph, batch: Sequence[Document], options: Options, save: bool, advance: Advance, kb: Kb
) -> list[LinkedDocument]:
    linked = pipeline.link(graph, kb, batch, options, advance)
    if save:
        store.save(graph, kb, [document.key for document in batch], linked)
    return linked


@dataclass(frozen=True)
class _LinkedBatch:
    documents: Sequence[Document]
    linked: list[LinkedDocument]
    generation: int


def _link_on_worker(name: str, options: Options, batch: Sequence[Document]) -> _LinkedBatch:
    graph = connect()
    return catalog.with_kb(
        graph, name, lambda kb: _LinkedBatch(batch, pipeline.link(graph, kb, batch, options), kb.number)
    )


def _take_over(
    graph: Graph, done: _LinkedBatch, options: Options, save: bool, advance: Advance, kb: Kb
) -> list[LinkedDocument]:
    """Batches are stored here, in order, so that of two documents with one key the later wins, as with no workers."""
    if done.generation != kb.number:
        return _link_batch(graph, done.documents, options, save, advance, kb)
    if save:
        store.save(graph, kb, [document.key for document in done.documents], done.linked)
    advance(sum(len(document.mentions) for document in done.linked))
    return done.linked


def find_topics(
    documents: LinkedDocument | Iterable[LinkedDocument], *, ranking: str = "auto", embedder: str | None = None
) -> list[Topic]:
    """What one linked document, or several together, are about, the best topic first."""
    listed = [documents] if isinstance(documents, LinkedDocument) else list(documents)
    return topics_by_group([listed], ranking, embedder)[0]


def topics_by_group(
    groups: Sequence[Sequence[LinkedDocument]], ranking: str = "auto", embedder: str | None = None
) -> list[list[Topic]]:
    if ranking not in RANKINGS:
        raise UsageError(f"{ranking!r} is not a ranking of topics. Choose one of {', '.join(RANKINGS)}.")
    kbs = {document.kb for group in groups for document in group}
    if len(kbs) > 1:
        raise UsageError(f"These documents are linked to different knowledge bases: {', '.join(sorted(kbs))}.")
    mentions = [[mention for document in group for mention in document.mentions] for group in groups]
    iris = {mention.entity for group in mentions for mention in group if mention.entity}
    if not iris:
        return [[] for _ in groups]
    graph = connect()

    def work(kb: Kb) -> list[list[Topic]]:
        if ranking == "auto":
            return rank_topics(pipeline.context_of(graph, kb, Options(embedder=embedder)), groups)
        ancestors = reach.ancestors(graph, kb, iris)
        return [topics_of(group, ancestors) for group in mentions]

    return catalog.with_kb(graph, kbs.pop(), work)


def list_documents() -> list[StoredDocument]:
    return store.stored(connect())


def get_document(document: str, kb: str | None = None) -> LinkedDocument:
    """A stored document, by id or key, with its links to one knowledge base."""
    graph = connect()
    return store.fetch(graph, catalog.find_summary(graph, kb)["name"], store.find_key(graph, document))


def remove_document(document: str) -> None:
    """Remove a stored document with its mentions, links and people's decisions."""
    graph = connect()
    store.remove(graph, [store.find_key(graph, document)])


def correct_mention(document: str, start: int, end: int, entity: str | None, kb: str | None = None) -> LinkedDocument:
    """Say, as a person, which entity a span of a stored document means, or that it means none. It is kept for good."""
    graph = connect()
    key = store.find_key(graph, document)

    def work(opened: Kb) -> LinkedDocument:
        stored = store.fetch(graph, opened.name, key)
        checked_document(stored.text, stored.id, [(start, end)])
        place = corrections.place_of(stored.text, start, end)
        iri = find_entity(graph, opened, entity).iri if entity else None
        earlier = set(_places_at(graph, opened, key, stored.text, (start, end))) - {place}
        decision = links.decide(graph, opened, corrections.scope_of(key), place, iri)
        _forget(graph, opened, key, earlier)
        mentions = corrections.with_decisions(stored.id, stored.text, stored.mentions, {place: decision}, fixed=False)
        store.save(graph, opened, [key], [replace(stored, mentions=mentions)])
        return store.fetch(graph, opened.name, key)

    return catalog.with_kb(graph, kb, work)


def forget_correction(document: str, start: int, end: int, kb: str | None = None) -> LinkedDocument:
    """Take back a person's decision, and let the linker decide that mention again."""
    graph = connect()
    key, stored = store.find_key(graph, document), get_document(document, kb)
    opened = catalog.open_kb(graph, stored.kb)
    if not _forget(graph, opened, key, _places_at(graph, opened, key, stored.text, (start, end), or_set_aside=True)):
        raise NotFound(f"Nobody has decided the mention from {start} to {end} of {stored.id}.")
    again = Document(stored.id, stored.text, tuple((m.start, m.end) for m in stored.mentions), stored.source)
    [linked] = link_documents([again], stored.kb, Options(method=stored.method))
    return linked


def _places_at(
    graph: Graph, kb: Kb, key: str, text: str, span: tuple[int, int], or_set_aside: bool = False
) -> list[str]:
    """The places of the decisions that hold at this span; failing those, of the ones set aside about its words."""
    places = store.stored_decisions(graph, kb, [key]).get(key, {})
    spans = corrections.spans_of(text, places)
    waiting = [place for place in places if place not in spans and words_of(place) == text[slice(*span)]]
    return [place for place in spans if spans[place] == span] or waiting * or_set_aside


def _forget(graph: Graph, kb: Kb, key: str, places: Collection[str]) -> int:
    scopes = [corrections.scope_of(key)]
    if not places:
        return 0
    return graph.transaction(lambda tx: sum(links.forget_decisions(tx, scopes, kb.name, p) for p in places))
