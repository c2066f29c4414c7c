"""The Excel add-in (LinkingPark, appendix A): its manifest and its task pane. The pane calls the REST API."""

import uuid
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import urlsplit

from fastapi import APIRouter, Response
from fastapi.responses import FileResponse

from sameas.errors import UsageError
from sameas.web.guard import OWN_FILES_ONLY
from sameas.web.pages import STATIC
from sameas.web.parameters import BaseUrl
from sameas.web.responses import download

# Office lets a pane reach the workbook only through its own script, from its own address.
_OFFICE_SCRIPTS = "https://appsforoffice.microsoft.com https://ajax.aspnetcdn.com"
_OFFICE_ON_THE_WEB = (
    "https://*.officeapps.live.com https://onedrive.live.com https://*.office.com https://*.office365.com "
    "https://*.sharepoint.com https://*.cloud.microsoft https://*.microsoft.com"
)
_POLICY = (
    f"{OWN_FILES_ONLY}; script-src 'self' 'unsafe-eval' {_OFFICE_SCRIPTS}; style-src 'self' 'unsafe-inline'; "
    f"frame-ancestors {_OFFICE_ON_THE_WEB}"
)
router = APIRouter(prefix="/excel", tags=["Other tools"])


@router.get("/manifest.xml", response_class=Response, responses={200: {"content": {"application/xml": {}}}})
def excel_manifest(base: BaseUrl) -> Response:
    """The file that adds this server's task pane to Excel."""
    address = urlsplit(base)
    if address.scheme != "https":
        raise UsageError("Excel loads add-ins only over HTTPS. Start the server with --cert and --key.")
    template = Template(Path(__file__).with_name("excel_manifest.xml").read_text(encoding="utf-8"))
    # Office tells add-ins apart by id, so each server has its own.
    manifest = template.substitute(base=escape(base), id=uuid.uuid5(uuid.NAMESPACE_URL, f"https://{address.netloc}"))
    return download(manifest.encode(), "sameas-manifest.xml", "application/xml")


@router.get("/pane", include_in_schema=False)
async def excel_pane() -> Response:
    return FileResponse(STATIC / "excel.html", headers={"Content-Security-Policy": _POLICY})
