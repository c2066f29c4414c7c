"""Linking text, and the stored documents."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from sameas.text import api
from sameas.text.results import LinkedDocument, StoredDocument, Topic
from sameas.web import limits
from sameas.web.parameters import AS_A_JOB, Body, Explain, Index, Kb, Name, Run, Save, Share, StoredName, Text
from sameas.web.responses import as_json

Method = Literal["auto", "paths", "neighborhood"]
router = APIRouter(tags=["Text"])


class Span(BaseModel):
    start: Index
    end: Index


class Document(BaseModel):
    """As in the commands' JSON Lines. Other fields are passed over, so that an answer can be sent back."""

    text: Annotated[Text, Field(examples=["The rodeo left Dallas and played two nights in Paris."])]
    id: Annotated[Name | None, Field(description="By default made from the text.", examples=[None])] = None
    mentions: Annotated[
        list[Span] | None,
        Field(
            max_length=limits.MENTIONS,
            description="The spans to link. Without them they are detected.",
            examples=[None],
        ),
    ] = None

    def link(self, kb: str | None, **options: Any) -> LinkedDocument:
        spans = None if self.mentions is None else [(span.start, span.end) for span in self.mentions]
        return api.link_text(self.text, kb, spans=spans, id=self.id, **options)


class MentionCorrection(Body):
    start: Index
    end: Index
    entity: Annotated[Name | None, Field(description="An IRI or a name, or null if it means no entity.")]


@router.post("/text/link", response_model=LinkedDocument, responses=AS_A_JOB)
def link_text(
    document: Document,
    kb: Kb,
    run: Run,
    method: Method = "auto",
    min_score: Share = 0.0,
    explain: Explain = False,
    save: Save = True,
) -> Response:
    """Link the names in a text to entities."""
    return run(lambda: as_json(document.link(kb, method=method, min_score=min_score, explain=explain, save=save)))


@router.post("/text/topics", response_model=list[Topic], responses=AS_A_JOB)
def find_topics(document: Document, kb: Kb, run: Run, method: Method = "auto") -> Response:
    """What a text is about. Nothing is stored."""
    return run(lambda: as_json(api.find_topics(document.link(kb, method=method, save=False))))


@router.get("/documents")
def list_documents() -> list[StoredDocument]:
    return api.list_documents()


@router.get("/documents/{document:path}")
def get_document(document: StoredName, kb: Kb) -> LinkedDocument:
    return api.get_document(document, kb)


@router.delete("/documents/{document:path}", status_code=204)
def remove_document(document: StoredName) -> None:
    """Remove a document with its links and corrections."""
    api.remove_document(document)


@router.put("/corrections/documents/{document:path}")
def correct_mention(document: StoredName, correction: MentionCorrection, kb: Kb) -> LinkedDocument:
    """Say what a span means. No rerun and no reload of the knowledge base changes it."""
    return api.correct_mention(document, correction.start, correction.end, correction.entity, kb)


@router.delete("/corrections/documents/{document:path}")
def forget_mention_correction(document: StoredName, start: Index, end: Index, kb: Kb) -> LinkedDocument:
    """Take a correction back, and let the linker decide again."""
    return api.forget_correction(document, start, end, kb)
