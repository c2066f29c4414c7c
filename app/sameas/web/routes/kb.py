"""Knowledge bases and their entities."""

from typing import Annotated

from fastapi import APIRouter, Query

from sameas.explore.api import about
from sameas.explore.results import About
from sameas.kb import api
from sameas.kb.api import KbMatch, KnowledgeBase
from sameas.web.parameters import Kb, Limit, Name, ServerSettings

router = APIRouter(tags=["Knowledge bases"])


@router.get("/kbs")
def list_kbs(settings: ServerSettings) -> list[KnowledgeBase]:
    """The loaded knowledge bases, the server's `--kb` first."""
    return sorted(api.list_kbs(), key=lambda each: each.name != settings.kb)


@router.get("/entities")
def search_entities(q: Annotated[Name, Query(examples=["Paris"])], kb: Kb, limit: Limit = 10) -> list[KbMatch]:
    """Entities by name: exact matches first, then near ones."""
    return api.search_kb(q, kb, limit=limit)


@router.get("/about")
def about_entity(
    entity: Annotated[Name, Query(description="An IRI or a name.", examples=["Paris"])], kb: Kb, limit: Limit = 20
) -> About:
    """An entity's facts, and up to `limit` each of the sentences, cells, profiles and concepts that refer to it."""
    return about(entity, kb, limit=limit)
