"""The W3C Reconciliation Service API 0.2, which OpenRefine speaks: one service for each knowledge base."""

import re
from collections.abc import Callable
from contextlib import suppress
from html import escape
from importlib.metadata import version
from typing import Annotated, Literal, TypeVar
from urllib.parse import quote, unquote

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, Field

from sameas.errors import NotFound
from sameas.kb.api import KbEntity, get_entity, get_kb
from sameas.reconciliation import api
from sameas.web import limits
from sameas.web.guard import OWN_FILES_ONLY
from sameas.web.parameters import BaseUrl, Fields, Name, ServerSettings, documented_fields
from sameas.web.protocols import reconciliation_wire as wire
from sameas.web.protocols.reconciliation_wire import Json

T = TypeVar("T")
DEFAULT_TYPES = 10
SUGGESTIONS = 20
PROPOSALS = 50
PREVIEWED_FACTS = 6
_VALUE_LIMIT = {
    "name": "limit",
    "label": "Limit",
    "type": "number",
    "default": 0,
    "help_text": "The most values for one row, or 0 for all",
}
_FLYOUT = "/flyout?id=${id}"
_ASK_AGAIN_WITH_FRAGMENT = '<script src="../../static/js/preview.js"></script>'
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
    things, properties = api.namespaces(kb)
    return {
        "versions": ["0.1", "0.2"],
        "name": f"{kb} (sameas)",
        "identifierSpace": things or f"urn:sameas:{quote(kb)}:",
        "schemaSpace": properties or f"urn:sameas:{quote(kb)}:property:",
        "serviceVersion": version("sameas"),
        "documentation": f"{base}/docs",
        "defaultTypes": list(map(wire.named, api.suggest_types("", kb)[:DEFAULT_TYPES])),
        "view": {"url": f"{base}/#entity?kb={quote(kb)}&iri={{{{id}}}}"},
        "preview": {"url": f"{service}/preview?id={{{{id}}}}", "width": 420, "height": 190},
        "suggest": {
            kind: {"service_url": service, "service_path": f"/suggest/{kind}", "flyout_service_path": _FLYOUT}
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
    kb: Name,
    request: Request,
    type: Annotated[str, Query(max_length=limits.NAME_CHARACTERS)] = "",
    limit: Annotated[wire.Count, Query()] = None,
) -> Json:
    """The properties that entities of a type have, the most common first."""
    found = _however_escaped(request, "type", type, lambda name: api.propose_properties(name, kb))
    return {"type": type, "limit": limit or PROPOSALS, "properties": list(map(wire.named, found[: limit or PROPOSALS]))}


def _however_escaped(request: Request, parameter: str, proper: str, find: Callable[[str], T]) -> T:
    """OpenRefine puts an id into an address with `encodeURI`, or as it is. So a & or a + in it means itself."""
    written = re.sub(r"&(?:limit|callback|_)=[^&]*", "", f"&{request.url.query}").partition(f"&{parameter}=")[2]
    for text in dict.fromkeys([unquote(written), written]):
        with suppress(NotFound):
            if text and text != proper:
                return find(text[: limits.NAME_CHARACTERS])
    return find(proper)


@router.get("/flyout")
def flyout(kb: Name, id: Name, request: Request) -> Json:
    """A few lines about a suggestion."""
    try:
        return {"id": id, "html": _described(_however_escaped(request, "id", id, lambda name: get_entity(name, kb)))}
    except NotFound:  # Most properties have no description of their own.
        return {"id": id, "html": f"<p>{escape(id)}</p>"}


def _described(entity: KbEntity) -> str:
    values: dict[str, list[str]] = {}
    for fact in entity.facts:
        values.setdefault(fact.predicate_name, []).append(str(fact.value))
    listed = list(values.items())[:PREVIEWED_FACTS]
    facts = "".join(f"<dt>{escape(name)}</dt><dd>{escape(', '.join(own[:5]))}</dd>" for name, own in listed)
    return f'<h3>{escape(entity.name)}</h3><p>{escape(entity.description or "")}</p><dl class="facts">{facts}</dl>'


@router.get("/preview", response_class=HTMLResponse)
def preview(kb: Name, id: Name, request: Request, settings: ServerSettings) -> Response:
    """A small page about an entity, for a frame."""
    try:
        entity = _however_escaped(request, "id", id, lambda name: get_entity(name, kb))
        title, body = entity.name, _described(entity)
    except NotFound:
        if not api.is_namespace(id, kb):
            raise
        title, body = id, ""
    page = (
        f'<!doctype html><meta charset="utf-8"><title>{escape(title)}</title>{_ASK_AGAIN_WITH_FRAGMENT}'
        f'<link rel="stylesheet" href="../../static/css/base.css"><body class="preview">{body}'
    )
    framing = "*" if settings.token else " ".join(["http://127.0.0.1:* http://localhost:*", *settings.allowed_origins])
    return HTMLResponse(page, headers={"Content-Security-Policy": f"{OWN_FILES_ONLY}; frame-ancestors {framing}"})
