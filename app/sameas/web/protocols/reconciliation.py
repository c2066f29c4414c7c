"""The W3C Reconciliation Service API 0.2, which OpenRefine speaks: one service for each knowledge base."""

from html import escape
from importlib.metadata import version
from typing import Annotated, Literal
from urllib.parse import quote

from fastapi import APIRouter, Query, Response
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, Field

from sameas.kb.api import get_entity, get_kb
from sameas.reconciliation import api
from sameas.web import limits
from sameas.web.guard import OWN_FILES_ONLY
from sameas.web.parameters import BaseUrl, Fields, Limit, Name, ServerSettings, documented_fields
from sameas.web.protocols import reconciliation_wire as wire
from sameas.web.protocols.reconciliation_wire import Json

DEFAULT_TYPES = 10
SUGGESTIONS = 20
PREVIEWED_FACTS = 6
_VALUE_LIMIT = {
    "name": "limit",
    "label": "Limit",
    "type": "number",
    "default": 0,
    "help_text": "The most values for one row, or 0 for all",
}
router = APIRouter(prefix="/reconcile/{kb}", tags=["OpenRefine"])


class Parameters(BaseModel):
    queries: Annotated[str, Field(description="A batch, in JSON.", examples=['{"q0": {"query": "Paris"}}'])] = ""
    extend: Annotated[str, Field(description='`{"ids": [...], "properties": [{"id": ...}]}`, in JSON.')] = ""


@router.get("", name="reconcile_get", summary="Reconcile", openapi_extra=documented_fields(Parameters, "GET"))
@router.post("", name="reconcile_post", summary="Reconcile", openapi_extra=documented_fields(Parameters, "POST"))
@router.api_route("/", methods=["GET", "POST"], include_in_schema=False)
def reconcile(kb: Name, fields: Fields, base: BaseUrl) -> Json:
    """The candidates for `queries`, the values for `extend`, or else the service's manifest."""
    if fields.get("queries"):
        batch = wire.Batch.model_validate_json(fields["queries"]).root
        answers = api.reconcile([query.parsed() for query in batch.values()], kb)
        return {key: {"result": list(map(wire.candidate, own))} for key, own in zip(batch, answers, strict=True)}
    if fields.get("extend"):
        return _extended(wire.Extension.model_validate_json(fields["extend"]), kb)
    return _manifest(get_kb(kb).name, base)


def _manifest(kb: str, base: str) -> Json:
    service = f"{base}/reconcile/{quote(kb)}"
    return {
        "versions": ["0.1", "0.2"],
        "name": f"{kb} (sameas)",
        "identifierSpace": f"urn:sameas:{quote(kb)}:",
        "schemaSpace": f"urn:sameas:{quote(kb)}:property:",
        "serviceVersion": version("sameas"),
        "documentation": f"{base}/docs",
        "defaultTypes": list(map(wire.named, api.suggest_types("", kb)[:DEFAULT_TYPES])),
        "view": {"url": f"{base}/#entity?kb={quote(kb)}&iri={{{{id}}}}"},
        "preview": {"url": f"{service}/preview?id={{{{id}}}}", "width": 420, "height": 190},
        "suggest": {
            kind: {"service_url": service, "service_path": f"/suggest/{kind}"}
            for kind in ("entity", "type", "property")
        },
        "extend": {
            "propose_properties": {"service_url": service, "service_path": "/properties"},
            "property_settings": [_VALUE_LIMIT],
        },
    }


def _extended(asked: wire.Extension, kb: str) -> Json:
    predicates, rows = api.extend(asked.ids, [each.id for each in asked.properties], kb)
    return {
        "meta": [{"id": each.id, "name": found.name} for each, found in zip(asked.properties, predicates, strict=True)],
        "rows": {
            iri: {
                each.id: list(map(wire.cell, values[: each.settings.limit or None]))
                for each, values in zip(asked.properties, row, strict=True)
            }
            for iri, row in rows.items()
        },
    }


@router.get("/suggest/{kind}")
def suggest(
    kb: Name,
    kind: Literal["entity", "type", "property"],
    prefix: Annotated[str, Query(max_length=limits.NAME_CHARACTERS)] = "",
    cursor: Annotated[int, Query(ge=0, le=limits.RESULTS, description="How many to skip.")] = 0,
) -> Json:
    """Complete the name of an entity, a type or a property."""
    end = cursor + SUGGESTIONS
    if kind == "property":
        return {"result": list(map(wire.named, api.suggest_properties(prefix, kb)[cursor:end]))}
    found = api.suggest_types(prefix, kb) if kind == "type" else api.suggest_entities(prefix, kb, end)
    return {"result": list(map(wire.described, found[cursor:end]))}


@router.get("/properties")
def propose_properties(
    kb: Name, type: Annotated[str, Query(max_length=limits.NAME_CHARACTERS)] = "", limit: Limit = 50
) -> Json:
    """The properties that entities of a type have, the most common first."""
    return {"type": type, "limit": limit, "properties": list(map(wire.named, api.propose_properties(type, kb)[:limit]))}


@router.get("/preview", response_class=HTMLResponse)
def preview(kb: Name, id: Name, settings: ServerSettings) -> Response:
    """A small page about an entity, for a frame."""
    entity = get_entity(id, kb)
    values: dict[str, list[str]] = {}
    for fact in entity.facts:
        values.setdefault(fact.predicate_name, []).append(str(fact.value))
    listed = list(values.items())[:PREVIEWED_FACTS]
    facts = "".join(f"<dt>{escape(name)}</dt><dd>{escape(', '.join(own[:5]))}</dd>" for name, own in listed)
    page = (
        f'<!doctype html><meta charset="utf-8"><title>{escape(entity.name)}</title>'
        '<link rel="stylesheet" href="../../static/css/base.css"><body class="preview">'
        f'<h3>{escape(entity.name)}</h3><p>{escape(entity.description or "")}</p><dl class="facts">{facts}</dl>'
    )
    framing = "*" if settings.token else " ".join(["http://127.0.0.1:* http://localhost:*", *settings.allowed_origins])
    return HTMLResponse(page, headers={"Content-Security-Policy": f"{OWN_FILES_ONLY}; frame-ancestors {framing}"})
