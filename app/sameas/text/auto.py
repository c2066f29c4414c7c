"""The default method: every kind of evidence, as log-odds that add up."""

from collections.abc import Sequence

from sameas.graph import Graph
from sameas.kb.model import Kb
from sameas.text import evidence
from sameas.text.meaning import weigh_meaning
from sameas.text.model import Candidates, nodes_by_sense
from sameas.text.passages import Passage
from sameas.text.store import reach
from sameas.text.support import weigh_support

KEPT = 30


def score(graph: Graph, kb: Kb, passages: Sequence[Passage], candidates: Candidates) -> None:
    signs = evidence.weigh_locally(graph, kb, passages, candidates, KEPT)
    meetings = reach.meetings(graph, kb, [nodes_by_sense(passage.senses, candidates) for passage in passages])
    for passage, met in zip(passages, meetings, strict=True):
        weigh_support(passage.senses, candidates, met, signs)
    weigh_meaning(passages, candidates, signs)
    evidence.conclude(candidates, signs)
