"""What the commands, the Python API and the server can do with papers."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from sameas.errors import NotFound, UsageError
from sameas.graph import Graph, connect
from sameas.graph.gds import needed_algorithms
from sameas.kb import catalog
from sameas.kb.model import Kb
from sameas.models.embeddings import load_embedder
from sameas.models.llm import LLM, Usage
from sameas.models.store import forget_answers
from sameas.papers import explaining, joining, linking, pipeline, salience
from sameas.papers.coreference import splits
from sameas.papers.judges import asking
from sameas.papers.results import ConceptExplanation, Paper, PaperBuild, StoredPaper
from sameas.papers.store import papers as store
from sameas.util.batching import batched_by_weight
from sameas.util.progress import progress
from sameas_loaders.folders import PAPER_SUFFIXES, files_in
from sameas_loaders.papers import Manuscript, read_papers
from sameas_loaders.papers.marked import from_record

THRESHOLD = 0.9

# A file or a folder, a paper as it would stand in JSON Lines, or one that has been read already.
Source = str | os.PathLike[str] | Mapping[str, Any] | Manuscript

_BATCH_CHARACTERS = 200_000
_MAX_ID = 300


def build_papers(
    sources: Source | Iterable[Source],
    *,
    id: str | None = None,
    kb: str | None = None,
    llm: str | None = None,
    threshold: float = THRESHOLD,
    embedder: str | None = None,
    max_calls: int | None = None,
    dry_run: bool = False,
    save: bool = True,
) -> PaperBuild:
    """Turn each paper into concepts and relations, and store it in place of the paper with the same id.

    Nothing is sent to a model unless `llm` names one. A dry run gives no papers, only the estimated `usage`.
    """
    if not 0 < threshold <= 1:
        raise UsageError(f"The threshold is a cosine above 0 and at most 1, not {threshold}.")
    if dry_run and llm is None:
        raise UsageError("A dry run estimates what an LLM would cost. Name one with --llm, or use --no-save.")
    manuscripts = _read_all(sources, id)
    graph = connect()
    if kb is not None:
        catalog.find_summary(graph, kb)
    if save:
        _refuse_to_overwrite_others(graph, manuscripts, chosen=id is not None)
    model = None if llm is None else LLM(graph, llm, max_calls=max_calls, dry_run=dry_run, save=save)
    method = pipeline.Method(load_embedder(embedder), threshold, model)
    papers: list[Paper] = []
    with model or nullcontext(), needed_algorithms(graph), progress("Building papers", len(manuscripts)) as advance:
        # With an LLM a paper takes minutes, so each is stored as soon as it is done.
        for batch in batched_by_weight(manuscripts, lambda one: len(one.text) + 1, 1 if model else _BATCH_CHARACTERS):
            built = pipeline.build(graph, batch, method)
            papers += [] if dry_run else _finish(graph, built, kb, save)
            advance(len(batch))
        if save and papers:
            _join(graph, papers, method)
    if save and papers:
        papers = store.with_sharing(graph, papers)
    return PaperBuild(tuple(papers), model.usage if model else Usage())


def list_papers() -> list[StoredPaper]:
    return store.stored(connect())


def get_paper(paper: str) -> Paper:
    """A stored paper, by its id or, where that is unambiguous, by its id without extensions."""
    graph = connect()
    found = store.load(graph, paper) or store.load(graph, _full_id(graph, paper))
    if found is None:
        raise NotFound(f"The paper {paper!r} has just been removed.")
    return found


def remove_paper(paper: str) -> str:
    """Remove a paper with its concepts, splits and cached LLM answers, and give its id."""
    graph = connect()
    with store.lock(graph):
        # A build that was interrupted has left answers but no paper.
        if not store.stored(graph, [paper]) and forget_answers(graph, asking.owner_of(paper)):
            return paper
        paper_id = _full_id(graph, paper)
        forget_answers(graph, asking.owner_of(paper_id))
        store.remove(graph, paper_id)
    return paper_id


def explain_concept(paper: str, concept: str) -> ConceptExplanation:
    """Why a concept's mentions were merged, and which others were kept out. `concept` is a name or an IRI."""
    found = get_paper(paper)
    decided = store.splits(connect(), [found.id]).get(found.id, [])
    return explaining.explain(found, explaining.find_concept(found, concept), decided)


def split_concept(paper: str, concept: str, names: Sequence[str] = (), *, at: Sequence[int] = ()) -> Paper:
    """Move the mentions with these names, or at these offsets, to a concept of their own; with neither, part all names.

    The decision holds when the paper is built again.
    """
    graph = connect()
    with store.lock(graph):
        found = get_paper(paper)
        chosen = [names] if isinstance(names, str) else names
        new = splits.decide(found, explaining.find_concept(found, concept), chosen, at)
        return _resave(graph, found, [*store.splits(graph, [found.id]).get(found.id, []), *new])


def reset_splits(paper: str) -> Paper:
    """Forget a paper's splits, so that its concepts are the method's again."""
    graph = connect()
    with store.lock(graph):
        return _resave(graph, get_paper(paper), [])


def _finish(graph: Graph, built: Sequence[Paper], kb: str | None, save: bool) -> list[Paper]:
    """Apply people's splits, link and store."""

    def finished(opened: Kb | None) -> list[Paper]:
        papers = pipeline.with_splits(built, store.splits(graph, [paper.id for paper in built]))
        papers = salience.rated(graph, papers)
        papers = [linking.linked(graph, opened, paper) for paper in papers] if opened else papers
        if save:
            store.save(graph, papers, opened)
        return papers

    with store.lock(graph) if save else nullcontext():
        return finished(None) if kb is None else catalog.with_kb(graph, kb, finished)


def _join(graph: Graph, papers: Sequence[Paper], method: pipeline.Method) -> None:
    ask = partial(asking.judge_terms, method.llm) if method.llm and any(paper.llm for paper in papers) else None
    verdicts = joining.judge_terms(graph, papers, method.embedder, method.threshold, ask)
    with store.lock(graph):
        joining.join(graph, verdicts)


def _resave(graph: Graph, paper: Paper, decided: Sequence[splits.Split]) -> Paper:
    [regrouped] = salience.rated(graph, [splits.applied(paper, decided)])
    if any(concept.entity for concept in regrouped.concepts):
        catalog.with_kb(graph, paper.kb, lambda kb: store.save(graph, [regrouped], kb, decided))
    else:
        store.save(graph, [regrouped], None, decided)
    return store.with_sharing(graph, [regrouped])[0]


def _read_all(sources: Source | Iterable[Source], chosen_id: str | None) -> list[Manuscript]:
    """All files are read before anything is built, so that a bad one changes nothing."""
    manuscripts: list[Manuscript] = []
    listed = [sources] if isinstance(sources, str | os.PathLike | Mapping | Manuscript) else list(sources)
    listed = [one for source in listed for one in _expanded(source)]
    with progress("Reading papers", len(listed)) as advance:
        for source in listed:
            if isinstance(source, Manuscript):
                manuscripts.append(source)
            elif isinstance(source, Mapping):
                digest = hashlib.sha256(ascii(source.get("text")).encode()).hexdigest()[:8]
                manuscripts.append(replace(from_record(source, f"paper-{digest}", "the paper"), source=""))
            else:
                manuscripts += [replace(one, source=os.path.abspath(source)) for one in read_papers(Path(source))]
            advance()
    if chosen_id is not None:
        if len(manuscripts) != 1:
            raise UsageError(f"--id names one paper, and there are {len(manuscripts)}. Build them one at a time.")
        manuscripts = [replace(manuscripts[0], id=chosen_id)]
    for paper_id, count in Counter(manuscript.id for manuscript in manuscripts).items():
        if count > 1:
            raise UsageError(f"{count} papers have the id {paper_id!r}. Rename one, or build it alone with --id.")
        if not 0 < len(paper_id.strip()) <= _MAX_ID:
            raise UsageError(f"A paper's id has 1 to {_MAX_ID} characters, and {paper_id[:40]!r} does not.")
    return manuscripts


def _expanded(source: Source) -> Sequence[Source]:
    return files_in(Path(source), PAPER_SUFFIXES) if isinstance(source, str | os.PathLike) else [source]


def _refuse_to_overwrite_others(graph: Graph, manuscripts: Sequence[Manuscript], chosen: bool) -> None:
    """One from another file is another paper if it has another title or, lacking one, mostly other words."""
    new = {manuscript.id: manuscript for manuscript in manuscripts}
    rivals = [old for old in ([] if chosen else store.stored(graph, list(new))) if old.source != new[old.id].source]
    texts = store.texts(graph, [old.id for old in rivals if not (old.title and new[old.id].title)])
    for old in rivals:
        if _shares_few_words(texts[old.id], new[old.id].text) if old.id in texts else old.title != new[old.id].title:
            raise UsageError(
                f"The id {old.id!r} belongs to another stored paper, {old.title or old.source or 'with no title'!r}. "
                "Give this one its own with --id, or remove the other with `sameas paper remove`."
            )


def _shares_few_words(one: str, other: str) -> bool:
    """In pairs, since any two texts share their commonest words."""
    first, second = (set(pairwise(text.casefold().split())) for text in (one, other))
    return len(first & second) < min(len(first), len(second)) / 2


def _full_id(graph: Graph, name: str) -> str:
    if store.stored(graph, [name]):
        return name
    papers = store.stored(graph)
    ids = [one.id for one in papers if one.id.startswith(f"{name}.")]
    ids = ids or [one.id for one in papers if one.source == os.path.abspath(name)]
    if len(ids) > 1:
        raise UsageError(f"{name!r} may mean {', '.join(ids[:5])}. Give the whole id.")
    if not ids:
        raise NotFound(f"There is no paper {name!r}. `sameas paper list` shows the stored ones.")
    return ids[0]
