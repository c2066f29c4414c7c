"""What corrections and gold files say of mentions."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from sameas.evaluation.files import mention_values
from sameas.graph import Graph
from sameas.kb import facts, links
from sameas.kb.model import Kb
from sameas.kb.precedents import DOCUMENTS
from sameas.learning.validation import Answer
from sameas.text import pipeline
from sameas.text.candidates.forms import Route
from sameas.text.options import Options
from sameas.text.store import documents as store
from sameas.util.batching import batched_by_weight
from sameas.util.progress import progress, warn
from sameas_loaders.documents import Document, read_documents
from sameas_loaders.errors import InputError
from sameas_loaders.messages import some

CHARACTERS_AT_ONCE = 300_000
_Said = Mapping[tuple[int, int], tuple[str | None, bool]]
"""By span, the entity, and whether somebody decided it."""


def corrected_mentions(graph: Graph, kb: Kb) -> list[Answer]:
    keys = sorted({each.scope.removeprefix(DOCUMENTS) for each in links.decisions_under(graph, kb, DOCUMENTS)})
    stored = store.fetch_all(graph, kb.name, keys)
    if gone := [key for key in keys if key not in stored]:
        warn(f"Not learning from the corrections of {some(gone)}: link these documents again first.")
    marked = []
    for document in stored.values():
        said = {(m.start, m.end): (m.entity, m.confirmed) for m in document.mentions}
        marked.append((Document(document.id, document.text, tuple(said), document.source), said))
    return _answers(graph, kb, marked)


def gold_mentions(graph: Graph, kb: Kb, path: Path) -> list[Answer]:
    gold = mention_values(path, "entity")
    iris = {iri for iri in gold.values() if iri}
    if not iris:
        cure = 'Write {"id": "a", "text": "...", "mentions": [{"start": 0, "end": 5, "entity": "IRI"}]}.'
        raise InputError(path, "no mention has an entity", cure)
    known = facts.by_iri(graph, kb, iris)
    if unknown := sorted(iris - known.keys()):
        if not known:
            raise InputError(path, f"{kb.name} has none of its entities, such as {unknown[0]}", "Choose another --kb.")
        warn(f"{path}: {kb.name} lacks {some(unknown)}. Their mentions count as having no entity.")
    marked = []
    for document in read_documents(path):
        meant = {span: gold.get((document.id, *span)) for span in document.spans or ()}
        said = {span: (iri if iri in known else None, True) for span, iri in meant.items()}
        marked.append((replace(document, spans=tuple(said)), said))
    return _answers(graph, kb, marked)


def _answers(graph: Graph, kb: Kb, marked: Sequence[tuple[Document, _Said]]) -> list[Answer]:
    context, found = pipeline.context_of(graph, kb, Options()), list[Answer]()
    with progress("Linking the mentions to learn from", len(marked)) as advance:
        for batch in batched_by_weight(marked, lambda each: len(each[0].text) + 1, CHARACTERS_AT_ONCE):
            for number, passage, candidates in pipeline.weighed(context, [each[0] for each in batch], Options()):
                document, said = batch[number]
                for group in passage.groups:
                    # Other documents' corrections count, as they will in use. Its own would give the answer away.
                    named = {p.entity for p in context.precedents.get(group.key, ()) if p.scope != passage.scope}
                    listed = [c for c in candidates[group] if c.form.route is not Route.CORRECTED or c.entity in named]
                    rivals = [(candidate.entity.iri, candidate.features) for candidate in listed]
                    found += _of_group(document.key, rivals, Counter(said[span] for span in group.spans))
            advance(len(batch))
    return found


def _of_group(
    source: str, rivals: Sequence[tuple[str, dict[str, float]]], said: Counter[tuple[str | None, bool]]
) -> Iterator[Answer]:
    has_decision = any(is_decided for _, is_decided in said)
    for (meant, is_decided), times in said.items():
        if is_decided or not has_decision:  # Who corrects one mention of a name has not approved its others.
            right = [*(iri == meant for iri, _ in rivals), meant is None]
            yield Answer(source, [features for _, features in rivals], right, times, is_decided)
