"""The choices that a user has in linking text."""

from dataclasses import dataclass, field

from sameas.errors import UsageError
from sameas.language.languages import language_called
from sameas.text.word_lists import Words, read_words

METHODS = ("auto", "paths", "neighborhood")
CENTRALITIES = ("degree", "pagerank", "hits")


@dataclass(frozen=True, kw_only=True)
class Options:
    method: str = "auto"
    centrality: str = "degree"
    min_score: float = 0.0
    explain: bool = False
    ner: str | None = None
    embedder: str | None = None
    language: str | None = None
    words: Words = field(default_factory=read_words)

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise UsageError(f"{self.method!r} is not a method. Choose one of {', '.join(METHODS)}.")
        if self.centrality not in CENTRALITIES:
            raise UsageError(f"{self.centrality!r} is not a centrality. Choose one of {', '.join(CENTRALITIES)}.")
        if self.centrality != "degree" and self.method != "paths":
            raise UsageError("A centrality belongs to the method paths. Add --method paths.")
        if self.language:
            language_called(self.language)
        if not 0 <= self.min_score <= 1:
            raise UsageError("The least score must lie between 0 and 1.")
