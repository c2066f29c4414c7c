"""The workbench and the API's documentation. Their addresses are relative, so they work behind a token too."""

import mimetypes
from pathlib import Path

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse, RedirectResponse

from sameas.web.guard import OWN_FILES_ONLY
from sameas.web.responses import as_json

STATIC = Path(__file__).parent / "static"
router = APIRouter(include_in_schema=False)

# Windows' registry may say otherwise, and a browser refuses a module of another type.
mimetypes.add_type("text/javascript", ".js")
mimetypes.add_type("text/css", ".css")


@router.get("/")
async def workbench() -> Response:
    return FileResponse(STATIC / "index.html")


@router.get("/docs")
async def docs() -> Response:
    policy = f"{OWN_FILES_ONLY}; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'"
    return FileResponse(STATIC / "docs.html", headers={"Content-Security-Policy": policy})


@router.get("/favicon.ico")
async def icon() -> Response:
    return RedirectResponse("static/icon.svg")


@router.get("/openapi.json")
def openapi(request: Request) -> Response:
    prefix = request.scope["root_path"]
    return as_json(request.app.openapi() | ({"servers": [{"url": prefix}]} if prefix else {}))
