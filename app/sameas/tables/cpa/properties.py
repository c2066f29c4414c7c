"""Property linking (LinkingPark, algorithms 1 and 3), and the subject column that follows from it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rapidfuzz import fuzz

from sameas.kb.model import Kb
from sameas.kb.names import words_of
from sameas.kb.vocabulary import Role
from sameas.language.words import singular
from sameas.names.missing import is_missing
from sameas.names.normalise import fold
from sameas.tables.cea.candidates import CLOSE
from sameas.tables.columns import Column
from sameas.tables.model import NOT_PREDICATES, Candidate, Distributions, Evidence, Pair, Property

LEAST_SUPPORT = 0.05


@dataclass
class Tally:
    """Counts over all slices of a table."""

    weights: dict[Pair, dict[Property, float]] = field(default_factory=lambda: defaultdict(lambda: defaultdict(float)))
    rows: Counter[Pair] = field(default_factory=Counter)
    """In how many rows a pair's subject has a candidate and its object is not blank."""

    def add(self, row: Evidence, subject: int, candidates: Iterable[Candidate]) -> None:
        self.rows.update((subject, i) for i, text in enumerate(row.texts) if i in row.cells or not is_missing(text))
        best: dict[tuple[int, Property], float] = {}
        for candidate in candidates:
            for index, matches in candidate.matches.items():
                for match in matches:
                    best[index, match.property] = max(match.weight, best.get((index, match.property), 0.0))
        for (index, matched), weight in best.items():
            self.weights[subject, index][matched] += weight

    def add_rows(self, rows: Iterable[Evidence]) -> None:
        for row in rows:
            for subject, cell in row.cells.items():
                if cell.candidates:
                    self.add(row, subject, cell.candidates)

    def distributions(self, least: float = LEAST_SUPPORT) -> Distributions:
        shares = {
            pair: {matched: share for matched, total in own.items() if (share := total / self.rows[pair]) >= least}
            for pair, own in self.weights.items()
        }
        return {pair: own for pair, own in shares.items() if own}


def find_subject(kb: Kb, columns: Sequence[Column], rows: Sequence[Evidence]) -> int | None:
    """The column whose entities best explain the others, whose cells differ and are known, and that comes early."""
    tally = Tally()
    tally.add_rows(rows)
    # A cell that is like the name of a type fits every entity of that type, and so explains none.
    untelling = {*NOT_PREDICATES, *(predicate.iri for predicate in kb.predicates if predicate.role is Role.TYPE)}
    explains: dict[int, float] = defaultdict(float)
    for (subject, _), shares in tally.distributions().items():
        explains[subject] += max((share for p, share in shares.items() if p.predicate not in untelling), default=0)
    holding_entities = sorted({index for row in rows for index in row.cells})

    def merit(index: int) -> float:
        cells = [row.cells[index] for row in rows if index in row.cells]
        known = sum(any(candidate.lexical >= CLOSE for candidate in cell.candidates) for cell in cells) / len(rows)
        earliness = 1 / (1 + holding_entities.index(index))
        return explains[index] * known + 1.5 * columns[index].distinct_share + 0.5 * known + earliness

    return max(holding_entities, key=merit, default=None)


def header_likeness(header: str | None, name: str) -> float:
    """From 0 to 1: how far a header and the name of a predicate or a type say the same."""
    said, called = ({singular(word) for word in fold(words_of(text)).split()} for text in (header or "", name))
    shared = sum(any(_same_word(word, other) for other in said) for word in called)
    return shared / max(len(called), 1) * 0.7 + shared / max(len(said), shared, 1) * 0.3


def _same_word(one: str, other: str) -> bool:
    shorter, longer = sorted((one, other), key=len)
    return one == other or (len(shorter) >= 3 and longer.startswith(shorter)) or fuzz.ratio(one, other) >= 85
