"""What every step knows of the knowledge base that it links to."""

from dataclasses import dataclass

from sameas.graph import Graph
from sameas.kb.model import Kb
from sameas.kb.precedents import Precedents
from sameas.kb.terms import TermStatistics
from sameas.scoring import Model
from sameas.text.survey.model import Survey
from sameas.text.word_lists import Words

NO_EMBEDDER = "none"


@dataclass(frozen=True, eq=False)
class Context:
    graph: Graph
    kb: Kb
    survey: Survey
    statistics: TermStatistics
    words: Words
    precedents: Precedents
    model: Model
    """With what was learnt for this knowledge base."""
    embedder: str | None
    """The model that the user chose, if any."""
    explains: bool
    """Whether candidates need their reasons."""
