"""The JSON of the Reconciliation Service API 0.2, to and from our own types."""

import datetime
import math
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, Field, RootModel

from sameas.kb.model import Entity, Literal, Predicate
from sameas.reconciliation.model import Answer, Constraint, Query, Strictness
from sameas.web import limits
from sameas.web.parameters import Name, Text

Json = dict[str, Any]
MOST_OF_A_KIND = 100
LARGEST_INT = 2**31 - 1
"""OpenRefine reads an `int` into 32 bits."""
# A box that is left empty arrives as "".
Count = Annotated[Annotated[int, Field(ge=0)] | None, BeforeValidator(lambda given: None if given == "" else given)]


class Reference(BaseModel):
    id: Name


Scalar = Text | bool | int | float | Reference | None


class PropertyValues(BaseModel):
    pid: Name
    v: Scalar | Annotated[list[Scalar], Field(max_length=MOST_OF_A_KIND)]

    def constraint(self) -> Constraint:
        texts = map(_as_text, self.v if isinstance(self.v, list) else [self.v])
        return Constraint(self.pid, tuple(filter(None, texts)))


class WireQuery(BaseModel):
    query: Text | int | float | None = None
    type: Text | Annotated[list[Name], Field(max_length=MOST_OF_A_KIND)] | None = None
    type_strict: Strictness = "any"
    properties: Annotated[list[PropertyValues], Field(max_length=MOST_OF_A_KIND)] = []
    limit: Count = None

    def parsed(self) -> Query:
        types = tuple(filter(None, self.type if isinstance(self.type, list) else [self.type]))
        # An empty cell says nothing about its entity.
        constraints = tuple(constraint for each in self.properties if (constraint := each.constraint()).values)
        limit = min(self.limit or Query.limit, MOST_OF_A_KIND)
        return Query(_as_text(self.query), types, self.type_strict, constraints, limit)


class Batch(RootModel[Annotated[dict[str, WireQuery], Field(max_length=limits.QUERIES)]]):
    pass


class PropertySettings(BaseModel):
    limit: Count = None


class WantedProperty(BaseModel):
    id: Name
    settings: PropertySettings = PropertySettings()


class Extension(BaseModel):
    ids: Annotated[list[Name], Field(max_length=limits.QUERIES)]
    properties: Annotated[list[WantedProperty], Field(max_length=MOST_OF_A_KIND)]


def _as_text(value: Scalar) -> str:
    if isinstance(value, Reference):
        return value.id
    if isinstance(value, bool):
        return str(value).lower()
    # No name is as long, and one long cell must not fail its whole batch.
    return "" if value is None else str(value).strip()[: limits.NAME_CHARACTERS]


def named(thing: Entity | Predicate) -> Json:
    return {"id": thing.iri, "name": thing.name}


def described(entity: Entity) -> Json:
    return named(entity) | ({"description": entity.description} if entity.description else {})


def candidate(answer: Answer) -> Json:
    fit = answer.fit
    features = {"name": fit.name, "type": fit.has_type, "popularity": fit.popularity} | fit.agreements
    return described(answer.entity) | {
        "score": answer.score,
        "match": answer.is_match,
        "type": list(map(named, answer.types)),
        "features": [
            {"id": name, "value": value if isinstance(value, bool) else round(value, 3)}
            for name, value in features.items()
            if value is not None
        ],
    }


def cell(stated: Entity | Literal) -> Json:
    if isinstance(stated, Entity):
        return named(stated)
    if isinstance(stated.value, int) and abs(stated.value) <= LARGEST_INT:
        return {"int": stated.value}
    if isinstance(stated.value, int | float) and math.isfinite(stated.value):
        return {"float": float(stated.value)}
    text = str(stated.value)
    if stated.datatype.endswith("#boolean") and text in ("true", "false", "1", "0"):
        return {"bool": text in ("true", "1")}
    moment = _moment(text) if stated.datatype.endswith(("#date", "#dateTime", "#dateTimeStamp")) else None
    return {"date": moment} if moment else {"str": text}


def _moment(text: str) -> str | None:
    """In UTC. A day stays that day, whatever its time zone."""
    try:
        moment = datetime.datetime.fromisoformat(text if "T" in text else text[:10])
        return (moment.astimezone(datetime.UTC) if moment.tzinfo else moment).isoformat(timespec="seconds")[:19] + "Z"
    except (ValueError, OverflowError):
        return None
