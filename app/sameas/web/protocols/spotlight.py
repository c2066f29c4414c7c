"""DBpedia Spotlight's /rest/annotate, in its JSON form, where every scalar is a string."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field

from sameas.errors import UsageError
from sameas.kb.vocabulary import local_name
from sameas.reconciliation.api import typed_entities
from sameas.reconciliation.model import TypedEntity
from sameas.text.api import link_text
from sameas.text.results import Mention
from sameas.web.parameters import Fields, Kb, Text, documented_fields

_PREFIXES = {"dbpedia.org/ontology/": "DBpedia:", "schema.org/": "Schema:", "www.wikidata.org/entity/": "Wikidata:"}
router = APIRouter(tags=["Other tools"])


class Parameters(BaseModel):
    """Spotlight's others, such as `spotter`, are passed over."""

    text: Text
    confidence: Annotated[float, Field(ge=0, le=1, description="The least score.")] = 0.5
    support: Annotated[int, Field(description="The least popularity.")] = 0
    types: Annotated[Text, Field(description="Such as `DBpedia:City,Schema:Country`, IRIs or local names.")] = ""
    policy: Literal["whitelist", "blacklist"] = "whitelist"


@router.get(
    "/rest/annotate", name="spotlight_get", summary="Spotlight", openapi_extra=documented_fields(Parameters, "GET")
)
@router.post(
    "/rest/annotate", name="spotlight_post", summary="Spotlight", openapi_extra=documented_fields(Parameters, "POST")
)
def annotate(fields: Fields, kb: Kb) -> dict[str, Any]:
    """Link a text for a client of DBpedia Spotlight. Nothing is stored."""
    if fields.get("sparql") or fields.get("url"):
        raise UsageError("This server runs no SPARQL and fetches no address. Send `text`, and filter with `types`.")
    asked = Parameters.model_validate({name: value for name, value in fields.items() if value or name == "text"})
    document = link_text(asked.text, kb, min_score=asked.confidence, explain=True, save=False)
    entities = typed_entities((mention.entity for mention in document.mentions if mention.entity), document.kb)
    resources = [
        _resource(mention, entities[mention.entity])
        for mention in document.mentions
        if mention.entity in entities and _is_wanted(entities[mention.entity], asked)
    ]
    echo = {f"@{name}": str(value) for name, value in asked.model_dump().items()} | {"@sparql": ""}
    return echo | ({"Resources": resources} if resources else {})  # Spotlight leaves the key out too.


def _is_wanted(typed: TypedEntity, asked: Parameters) -> bool:
    listed = {name.strip().casefold() for name in asked.types.split(",")} - {""}
    own = {form.casefold() for each in typed.types for form in (each.iri, _type_name(each.iri), local_name(each.iri))}
    fits = not listed or listed.isdisjoint(own) == (asked.policy == "blacklist")
    return fits and typed.entity.popularity >= asked.support


def _resource(mention: Mention, typed: TypedEntity) -> dict[str, str]:
    second = max((each.score for each in mention.candidates if each.entity != mention.entity), default=0.0)
    return {
        "@URI": typed.entity.iri,
        "@support": str(round(typed.entity.popularity)),
        "@types": ",".join(_type_name(each.iri) for each in typed.types),
        "@surfaceForm": mention.text,
        "@offset": str(mention.start),
        "@similarityScore": str(mention.score),
        "@percentageOfSecondRank": str(round(second / mention.score, 4) if mention.score else 0.0),
    }


def _type_name(iri: str) -> str:
    address = iri.partition("://")[2]
    named = (short + address.removeprefix(long) for long, short in _PREFIXES.items() if address.startswith(long))
    return next(named, iri.replace(",", "%2C"))
