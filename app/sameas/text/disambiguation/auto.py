"""The default method: every kind of evidence, as log-odds that add up."""

from collections.abc import Sequence

from sameas.graph import Graph
from sameas.kb.model import Kb
from sameas.text.disambiguation import features, model
from sameas.text.disambiguation.coherence import weigh_support
from sameas.text.disambiguation.embeddings import weigh_meaning
from sameas.text.mentions.passages import Passage
from sameas.text.model import Candidates, nodes_by_group
from sameas.text.store import reach

KEPT = 30


def score(graph: Graph, kb: Kb, passages: Sequence[Passage], candidates: Candidates) -> None:
    features.weigh_locally(graph, kb, passages, candidates, KEPT)
    meetings = reach.meetings(graph, kb, [nodes_by_group(passage.groups, candidates) for passage in passages])
    for passage, met in zip(passages, meetings, strict=True):
        weigh_support(passage.groups, candidates, met)
    weigh_meaning(passages, candidates)
    model.conclude(candidates)
