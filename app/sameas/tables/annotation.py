"""A finished annotation, from which the results are read a slice at a time."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field

from sameas.kb.links import Decision
from sameas.kb.model import Entity, Kb
from sameas.reviewer import Verdict
from sameas.scoring import Model
from sameas.tables import corrections
from sameas.tables.columns import Column
from sameas.tables.cpa.relations import Relation
from sameas.tables.literals.values import FUZZY
from sameas.tables.model import NOT_PREDICATES, Candidate, Distributions, Evidence
from sameas.tables.results import AnnotatedTable, CellCandidate, CellLink, ColumnRelation, TableColumn
from sameas.tables.streaming.slices import Slices
from sameas_loaders.tables import Table

SHOWN_CANDIDATES = 5


@dataclass(frozen=True)
class Annotation:
    kb: Kb
    table: Table
    columns: Sequence[Column]
    subject: int | None
    slices: Slices
    shares: Distributions
    holding_entities: Set[int]
    decisions: Mapping[str, Decision]
    min_score: float
    model: Model
    types: dict[int, tuple[Entity, float]] = field(default_factory=dict)
    relations: list[Relation] = field(default_factory=list)
    verdicts: Mapping[str, Verdict] = field(default_factory=dict)
    """An LLM's, by place. It is never asked about what a person decided."""

    def verdict(self, row: Evidence, index: int) -> Verdict | None:
        return self.verdicts.get(corrections.place_of(self.columns, row.texts, index)) if self.verdicts else None

    def decision(self, row: Evidence, index: int) -> Decision | None:
        return self.decisions.get(corrections.place_of(self.columns, row.texts, index)) if self.decisions else None

    def chosen(self, row: Evidence, index: int) -> Candidate | None:
        """The candidate that the cell is linked to, if it is linked to one of its candidates."""
        candidates = row.cells[index].candidates if index in row.cells else []
        if decision := self.decision(row, index):
            return next((candidate for candidate in candidates if candidate.entity.iri == decision.iri), None)
        if verdict := self.verdict(row, index):
            return next((candidate for candidate in candidates if candidate.entity.iri == verdict.choice), None)
        return candidates[0] if candidates and candidates[0].score >= self.min_score else None

    def links(self, row: Evidence, explain: bool = False) -> Iterator[CellLink]:
        for index, text in enumerate(row.texts):
            decision, chosen = self.decision(row, index), self.chosen(row, index)
            if not decision and index not in row.cells:
                continue
            iri, name, score, verdict = None, None, 0.0, self.verdict(row, index)
            if decision:
                iri, name, score = decision.iri, decision.name, 1.0
            elif chosen:
                iri, name, score = chosen.entity.iri, chosen.entity.name, (verdict or chosen).score
            shown = row.cells[index].candidates[:SHOWN_CANDIDATES] if explain and index in row.cells else []
            yield CellLink(
                row=row.number,
                column=index,
                text=text,
                entity=iri,
                name=name,
                score=round(score, 4),
                confirmed=decision is not None,
                candidates=[self._explained(candidate, row, index) for candidate in shown],
                review=verdict.text if verdict else None,
            )

    def cells(self, explain: bool = False) -> Iterator[CellLink]:
        return (link for rows in self.slices for row in rows for link in self.links(row, explain))

    def summary(self) -> AnnotatedTable:
        """All but the cells."""
        relations = [
            ColumnRelation(
                subject=relation.pair[0],
                object=relation.pair[1],
                predicate=relation.property.predicate,
                name=self.kb.by_iri[relation.property.predicate].name,
                score=round(relation.share, 4),
            )
            for relation in self.relations
        ]
        return AnnotatedTable(
            name=self.table.name,
            kb=self.kb.name,
            subject=self.subject,
            columns=[self._column(column) for column in self.columns],
            relations=relations,
            cells=[],
            source=str(self.table.path.resolve()) if self.table.path else None,
        )

    def _column(self, column: Column) -> TableColumn:
        kind, share = self.types.get(column.index, (None, 0.0))
        return TableColumn(
            index=column.index,
            header=column.header,
            kind=column.kind.value,
            holds_entities=column.index in self.holding_entities,
            type=kind.iri if kind else None,
            type_name=kind.name if kind else None,
            type_score=round(share, 4),
        )

    def _explained(self, candidate: Candidate, row: Evidence, index: int) -> CellCandidate:
        entity = candidate.entity
        parts = {"row": candidate.row_score, "name": candidate.lexical, "column": candidate.column_score}
        return CellCandidate(
            entity=entity.iri,
            name=entity.name,
            description=entity.description,
            score=round(candidate.score, 4),
            parts={part: round(value, 2) for part, value in parts.items()},
            reasons=[*self._reasons(candidate, row, index), *self.model.reasons(candidate.features, most=2)],
        )

    def _reasons(self, candidate: Candidate, row: Evidence, index: int) -> Iterator[str]:
        if candidate.matched != candidate.entity.name:
            yield f"it is also called “{candidate.matched}”"
        for other, matches in candidate.matches.items():
            shares = self.shares.get((index, other), {})
            best = max(matches, key=lambda match: shares.get(match.property, 0.0) * match.weight)
            if best.property in shares:
                predicate = best.property.predicate
                what = predicate if predicate in NOT_PREDICATES else f"its {self.kb.by_iri[predicate].name}"
                yield f"“{row.texts[other]}” {'matches' if best.weight > FUZZY else 'is close to'} {what}"
        for other in row.cells.keys() - {index}:
            subject = self.chosen(row, other)
            for match in subject.matches.get(index, ()) if subject else ():
                if subject and match.target == candidate.entity.node and match.property.predicate in self.kb.by_iri:
                    yield f"{subject.entity.name} has it as its {self.kb.by_iri[match.property.predicate].name}"
