"""Linking text, and the stored documents."""

from dataclasses import dataclass, replace
from itertools import islice
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Response
from pydantic import BaseModel, Field

from sameas.errors import UsageError
from sameas.text import api
from sameas.text.results import LinkedDocument, StoredDocument, Topic
from sameas.web import limits, uploads
from sameas.web.parameters import (
    AS_A_JOB,
    Body,
    Explain,
    Index,
    Kb,
    Limit,
    Name,
    Offset,
    Run,
    Save,
    Share,
    StoredName,
    Text,
)
from sameas.web.responses import as_json, rows_file
from sameas.web.uploads import Upload
from sameas.web.work import texts
from sameas.web.work.sheets import opened_upload
from sameas.web.work.texts import EntityType, TaggedText, TextEntry, Uploaded
from sameas_loaders.profiles import column_names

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


@dataclass(frozen=True)
class TextColumn:
    header: str
    example: str
    characters: int
    """In its first rows together."""


@dataclass(frozen=True)
class Tagged:
    documents: int
    links: int
    passing: int
    """How many texts have such a link, or all if nothing is filtered."""
    types: list[EntityType]
    """With their `entities` only for one document."""
    texts: list[TaggedText]


Files = Annotated[list[Upload], Depends(uploads.uploaded_files)]
Source = Annotated[str, Query(min_length=1, max_length=4 * limits.NAME_CHARACTERS)]


def _tagged(
    kb: Kb,
    source: Annotated[Source | None, Query(description="All texts of this file or column.")] = None,
    document: Annotated[Source | None, Query(description="Or the one with this key.")] = None,
    min_score: Share = 0.0,
    type: Annotated[Name | None, Query(description="A type's IRI.")] = None,
) -> tuple[list[TaggedText], list[EntityType], bool]:
    if (source is None) == (document is None):
        raise UsageError("Give one of the parameters source and document.")
    return *texts.tagged(kb, source, document, min_score, type), bool(min_score or type)


Found = Annotated[tuple[list[TaggedText], list[EntityType], bool], Depends(_tagged)]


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


@router.post("/text/columns", openapi_extra=uploads.documented_body())
def text_columns(files: Files, sheet: Name | None = None) -> list[TextColumn]:
    """A table's columns, to choose the one with the texts. Nothing is stored."""
    with opened_upload(uploads.only(files), sheet, True) as table:
        rows = [row.cells for row in islice(table.rows(), 200)]
        columns = ((name, [row[index] for row in rows]) for index, name in enumerate(column_names(table)))
        return [TextColumn(name, next(filter(None, own), "")[:200], sum(map(len, own))) for name, own in columns]


@router.post(
    "/text/files",
    response_model=list[Uploaded],
    responses=AS_A_JOB,
    openapi_extra=uploads.documented_body(several=True),
)
def link_files(
    files: Files,
    kb: Kb,
    run: Run,
    column: Annotated[Name | None, Query(description="For tables: the column with a text in each row.")] = None,
    sheet: Name | None = None,
) -> Response:
    """Link and store the documents in these files."""
    return run(lambda: as_json(texts.link_uploads(files, kb, column, sheet)))


@router.get("/texts")
def list_texts(kb: Kb) -> list[TextEntry]:
    """The stored documents, with those of one file or column as one entry."""
    return texts.list_texts(kb)


@router.delete("/texts", status_code=204)
def remove_texts(source: Source) -> None:
    """Remove all documents of a file or column, with their links and corrections."""
    texts.remove_source(source)


@router.get("/text/links")
def get_links(found: Found, offset: Offset = 0, limit: Limit = 50) -> Tagged:
    """Stored texts with their links, by score and type."""
    own, types, is_filtered = found
    passing = [text for text in own if text.links or not is_filtered]
    types = types if len(own) == 1 else [replace(each, entities=[]) for each in types]
    links = sum(len(text.links) for text in own)
    return Tagged(len(own), links, len(passing), types[: limits.RESULTS], passing[offset : offset + limit])


@router.post("/text/download", response_class=Response, responses=AS_A_JOB)
def download_links(found: Found, run: Run, format: Literal["xlsx", "csv"] = "xlsx") -> Response:
    """A row for each link that passes."""
    header = ("id", "text", "start", "end", "entity", "name", "score", "confirmed")
    rows = ((text.id, link.text, link.start, link.end, *link[3:]) for text in found[0] for link in text.links)
    return run(lambda: rows_file(header, rows, "links", format))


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
