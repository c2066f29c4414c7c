"""Joining concepts across papers, by the steps that merge them within one.

Equal names have met at one term already. Terms are described, embedded, paired and judged, and the disjoint cliques
of confirmed pairs are joined.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from sameas.graph import Graph
from sameas.models.embeddings import Embedder
from sameas.papers.coreference import similarity
from sameas.papers.coreference.cliques import disjoint_cliques
from sameas.papers.coreference.terms import terms_of
from sameas.papers.judges import agreement
from sameas.papers.mentions.phrases import alone
from sameas.papers.results import SALIENT, Paper
from sameas.papers.store import terms as store
from sameas.papers.store.terms import StoredTerm, Verdict

SAME_FIELD = 0.3
"""The least cosine of two descriptions at which one paper's acronym is taken to be the one that another spells out."""

_MAX_BLOCK = 30
_MAX_EMBEDDED = 10_000

Pair = tuple[StoredTerm, StoredTerm]
SecondOpinion = Callable[[Sequence[Pair], Sequence[Verdict]], list[Verdict]]


def judge_terms(
    graph: Graph, papers: Sequence[Paper], embedder: Embedder, threshold: float, ask: SecondOpinion | None = None
) -> list[Verdict]:
    """The verdicts on these papers' terms against all that are stored. Only a model can confirm different words."""
    own = {term.key: term for paper in papers for concept in paper.concepts for term in terms_of(paper, concept)}
    blocks = {key: " ".join(sorted(agreement.blocking_key(alone(term.name)))) for key, term in own.items()}
    keys = {(min(pair), max(pair)) for pair in store.namesakes(graph, blocks, _MAX_BLOCK)}
    salient = store.salient(graph, SALIENT, _MAX_EMBEDDED) if ask else []
    terms = store.described(graph, {*salient, *(key for pair in keys for key in pair)})
    keys = {pair for pair in keys if terms.keys() >= set(pair) and max(terms[key].salience for key in pair) >= SALIENT}
    embedded = sorted({*(key for key in salient if key in terms), *(key for pair in keys for key in pair)})
    if not embedded:
        return []
    row = {key: number for number, key in enumerate(embedded)}
    vectors = embedder.embed([f"{terms[key].name}: {terms[key].description} {terms[key].title}" for key in embedded])
    if ask:
        names = embedder.embed([terms[key].name for key in embedded])
        close = (
            (embedded[a], embedded[b]) for of in (vectors, names) for a, b in similarity.close_pairs(of, threshold)
        )
        keys |= {pair for pair in close if not own.keys().isdisjoint(pair)}
    # What one paper has kept apart is not joined by the back door.
    pairs = [(terms[one], terms[other]) for one, other in sorted(keys) if terms[one].paper != terms[other].paper]
    verdicts = [_by_rules(a, b, similarity.cosine(vectors, row[a.key], row[b.key])) for a, b in pairs]
    return ask(pairs, verdicts) if ask else verdicts


def join(graph: Graph, verdicts: Sequence[Verdict]) -> None:
    """Store the verdicts, and seek cliques again wherever they lead."""
    if not verdicts:
        return
    store.keep_verdicts(graph, verdicts)
    reached, edges = store.confirmed_around(graph, (key for one in verdicts for key in (one.first, one.second)))
    keys = sorted(reached)
    number = {key: index for index, key in enumerate(keys)}
    cliques = disjoint_cliques(graph, {(number[one], number[other]): cosine for (one, other), cosine in edges.items()})
    store.rejoin(graph, keys, ([keys[node] for node in clique] for clique in cliques))


def _by_rules(one: StoredTerm, other: StoredTerm, cosine: float) -> Verdict:
    if one.acronym == other.key or other.acronym == one.key:
        same = cosine >= SAME_FIELD
        reason = f"an acronym that the other paper spells out, in {'a like' if same else 'another'} context"
    elif one.key.lower() == other.key.lower():
        same, reason = False, "one is a word, and the other is only spelt like it"
    else:
        same, reason = agreement.judge(*(replace(alone(term.name), kind=term.kind) for term in (one, other)))
    return Verdict(one.key, other.key, same, reason, "rules", cosine)
