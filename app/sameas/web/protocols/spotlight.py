"""DBpedia Spotlight's four routes, in their JSON form, where every scalar is a string."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Annotated, Any, Literal
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException, ElementTree
from fastapi import APIRouter
from pydantic import BaseModel, Field

from sameas.errors import LimitError, UsageError
from sameas.kb.vocabulary import local_name
from sameas.reconciliation.api import typed_entities
from sameas.reconciliation.model import TypedEntity
from sameas.text.api import link_text
from sameas.text.results import LinkedDocument, Mention, MentionCandidate
from sameas.web import limits
from sameas.web.parameters import Fields, Kb, Text, documented_fields

_PREFIXES = {"dbpedia.org/ontology/": "DBpedia:", "schema.org/": "Schema:", "www.wikidata.org/entity/": "Wikidata:"}
_SPOTS = '<annotation text="In Paris"><surfaceForm name="Paris" offset="3"/></annotation>'
Json = dict[str, Any]
Route = Callable[[Fields, Kb], Json]
router = APIRouter(tags=["Other tools"])


class Parameters(BaseModel):
    """Spotlight's others, such as `disambiguator`, are passed over."""

    text: Text
    confidence: Annotated[float, Field(ge=0, le=1, description="The least score.")] = 0.5
    support: Annotated[int, Field(description="The least popularity.")] = 0
    types: Annotated[Text, Field(description="Such as `DBpedia:City,Schema:Country`, IRIs or local names.")] = ""
    policy: Literal["whitelist", "blacklist"] = "whitelist"


def _route(path: str, name: str) -> Callable[[Route], Route]:
    def register(route: Route) -> Route:
        for method in ("GET", "POST"):
            router.api_route(
                f"/rest/{path}",
                methods=[method],
                name=f"{name}_{method.lower()}",
                summary=f"Spotlight's {path}",
                openapi_extra=documented_fields(Parameters, method),
            )(route)
        return route

    return register


@_route("annotate", "spotlight")
def annotate(fields: Fields, kb: Kb) -> Json:
    """Link a text for a client of DBpedia Spotlight. Nothing is stored."""
    asked, document, offsets = _linked(fields, kb)
    entities = typed_entities((mention.entity for mention in document.mentions if mention.entity), document.kb)
    resources = [
        _resource(mention, offsets[mention.start], entities[mention.entity])
        for mention in document.mentions
        if mention.entity in entities and _is_wanted(entities[mention.entity], asked)
    ]
    echo = {f"@{name}": str(value) for name, value in asked.model_dump().items()} | {"@sparql": ""}
    return echo | ({"Resources": resources} if resources else {})  # Spotlight leaves the key out too.


@_route("disambiguate", "spotlight_disambiguate")
def disambiguate(fields: Fields, kb: Kb) -> Json:
    """Link given spans. `text` is XML: an `annotation` with the text, and in it a `surfaceForm` for each span."""
    return annotate(fields | {"spotter": "SpotXmlParser"}, kb)


@_route("spot", "spotlight_spot")
def spot(fields: Fields, kb: Kb) -> Json:
    """The mentions of a text, whether or not they can be linked."""
    _, document, offsets = _linked(fields, kb)
    return _annotation(document, [_surface_form(mention, offsets) for mention in document.mentions])


@_route("candidates", "spotlight_candidates")
def candidates(fields: Fields, kb: Kb) -> Json:
    """The mentions of a text, each with its candidates, the best first."""
    asked, document, offsets = _linked(fields, kb)
    entities = typed_entities((each.entity for m in document.mentions for each in m.candidates), document.kb)
    forms = []
    for mention in document.mentions:
        wanted = [c for c in mention.candidates if c.entity in entities and _is_wanted(entities[c.entity], asked)]
        if wanted and wanted[0].score >= asked.confidence:
            listed = [_candidate(mention, each, entities[each.entity]) for each in wanted]
            forms.append(_surface_form(mention, offsets) | {"resource": listed})
    return _annotation(document, forms)


def _linked(fields: Fields, kb: str | None) -> tuple[Parameters, LinkedDocument, list[int]]:
    """What was asked, the linked text, and each of its offsets in UTF-16 units, as Spotlight's clients count."""
    if fields.get("sparql") or fields.get("url"):
        raise UsageError("This server runs no SPARQL and fetches no address. Send `text`, and filter with `types`.")
    asked = Parameters.model_validate({name: value for name, value in fields.items() if value or name == "text"})
    asked.text, spots = _spotted(asked.text) if fields.get("spotter") == "SpotXmlParser" else (asked.text, None)
    offsets = list(accumulate((1 + (character > "\uffff") for character in asked.text), initial=0))
    spans = None if spots is None else list(_spans(asked.text, offsets, spots))
    return asked, link_text(asked.text, kb, spans=spans, min_score=asked.confidence, explain=True, save=False), offsets


def _spotted(xml: str) -> tuple[str, list[tuple[str, int]]]:
    try:
        root = ElementTree.fromstring(xml)
        return root.attrib["text"], [
            (each.attrib["name"], int(each.attrib["offset"])) for each in root.iter("surfaceForm")
        ]
    except (ParseError, DefusedXmlException, KeyError, ValueError):
        raise UsageError(f"`text` must be XML with the text and its spans, such as {_SPOTS}") from None


def _spans(text: str, offsets: list[int], spots: list[tuple[str, int]]) -> Iterator[tuple[int, int]]:
    if len(spots) > limits.MENTIONS:
        raise LimitError(f"There are over {limits.MENTIONS:,} spans. Send fewer at a time.")
    for name, offset in spots:
        # A client that counts code points is understood too.
        starts = [
            start for start in (bisect_left(offsets, offset), offset) if start >= 0 and text.startswith(name, start)
        ]
        if not name or not starts:
            raise UsageError(f"The text does not have {name[:100]!r} at {offset}. Count UTF-16 units from 0.")
        yield starts[0], starts[0] + len(name)


def _annotation(document: LinkedDocument, forms: list[Json]) -> Json:
    return {"annotation": {"@text": document.text} | ({"surfaceForm": forms} if forms else {})}


def _surface_form(mention: Mention, offsets: list[int]) -> Json:
    return {"@name": mention.text, "@offset": str(offsets[mention.start])}


def _is_wanted(typed: TypedEntity, asked: Parameters) -> bool:
    listed = {name.strip().casefold() for name in asked.types.split(",")} - {""}
    own = {form.casefold() for each in typed.types for form in (each.iri, _type_name(each.iri), local_name(each.iri))}
    fits = not listed or listed.isdisjoint(own) == (asked.policy == "blacklist")
    return fits and typed.entity.popularity >= asked.support


def _resource(mention: Mention, offset: int, typed: TypedEntity) -> Json:
    return {
        "@URI": typed.entity.iri,
        "@surfaceForm": mention.text,
        "@offset": str(offset),
        "@similarityScore": str(mention.score),
        **_standing(mention, mention.score, typed),
    }


def _candidate(mention: Mention, candidate: MentionCandidate, typed: TypedEntity) -> Json:
    scores = dict.fromkeys(("@finalScore", "@contextualScore"), str(candidate.score))
    return {"@label": candidate.name, "@uri": candidate.entity, **scores, **_standing(mention, candidate.score, typed)}


def _standing(mention: Mention, score: float, typed: TypedEntity) -> Json:
    others = (each.score for each in mention.candidates if each.entity != typed.entity.iri and each.score <= score)
    return {
        "@support": str(round(typed.entity.popularity)),
        "@types": ",".join(_type_name(each.iri) for each in typed.types),
        "@percentageOfSecondRank": str(round(max(others, default=0.0) / score, 4) if score else 0.0),
    }


def _type_name(iri: str) -> str:
    address = iri.partition("://")[2]
    named = (short + address.removeprefix(long) for long, short in _PREFIXES.items() if address.startswith(long))
    return next(named, iri.replace(",", "%2C"))
