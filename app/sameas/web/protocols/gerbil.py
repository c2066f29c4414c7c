"""GERBIL's NIF web service."""

from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from sameas.errors import LimitError
from sameas.text.api import link_documents
from sameas.text.options import Options
from sameas.text.output.nif import as_nif
from sameas.web import limits
from sameas.web.parameters import Kb
from sameas_loaders.documents.nif import parse_nif
from sameas_loaders.files import detect_encoding

TURTLE = "application/x-turtle"
_EXAMPLE = """@prefix nif: <http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#> .
<http://example.org/1#char=0,18> a nif:Context ; nif:isString "Paris is in Texas." ."""
_BODY = {"requestBody": {"required": True, "content": {TURTLE: {"schema": {"type": "string"}, "example": _EXAMPLE}}}}
router = APIRouter(tags=["Other tools"])


async def _turtle(request: Request) -> str:
    body = await request.body()
    return body.decode(detect_encoding(body, "The request"), errors="replace")


@router.post("/nif", response_class=Response, responses={200: {"content": {TURTLE: {}}}}, openapi_extra=_BODY)
def link_nif(turtle: Annotated[str, Depends(_turtle)], kb: Kb) -> Response:
    """Link the spans of NIF documents, or detect them where there are none. Nothing is stored."""
    documents = parse_nif(turtle)
    if sum(len(document.text) for document in documents) > limits.TEXT_CHARACTERS:
        raise LimitError(f"The texts have over {limits.TEXT_CHARACTERS:,} characters. Send fewer at a time.")
    return Response(as_nif(link_documents(documents, kb, Options(), save=False)), media_type=f"{TURTLE};charset=UTF-8")
