"""Who may ask: the checks that every request passes before a route sees it.

A page that the user visits can send requests to this machine. The Origin check stops it from doing so under its own
name, and the Host check from pointing its own name at this machine.
"""

import hmac
import ipaddress
import re
import socket
from urllib.parse import urlsplit

from fastapi import Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sameas.web import limits
from sameas.web.errors import refusal
from sameas.web.settings import Settings, is_loopback

RECONCILIATION = "/reconcile/"
TOKEN_PREFIX = "/token/"
OWN_FILES_ONLY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'"
_TOKEN_IN_PATH = re.compile(f"{TOKEN_PREFIX}([^/]*)")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+))(?::\d{1,5})?")
_DATA = ("/api/", "/rest/", "/nif")
_TOO_LARGE = f"The request is over {limits.BODY_BYTES:,} bytes. Split it, or use the command, which takes any size."
_USUAL_HEADERS = {
    "Content-Security-Policy": f"{OWN_FILES_ONLY}; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app, self.settings = app, settings
        self.names = {name.lower() for name in (settings.host, socket.gethostname(), *settings.allowed_hosts)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        # Some clients can be given nothing but an address, so the token may stand at the front of the path.
        in_path = _TOKEN_IN_PATH.match(scope["path"]) if self.settings.token else None
        prefix = in_path[0] if in_path else ""
        path = scope["path"].removeprefix(prefix)
        scheme, _, bearer = headers.get("authorization", "").partition(" ")
        token = in_path[1] if in_path else bearer.strip() if scheme.lower() == "bearer" else ""
        shared = path.startswith(RECONCILIATION) and self._may_reconcile(headers.get("origin", ""))

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                sent = MutableHeaders(scope=message)
                for name, value in (_USUAL_HEADERS | (_cors(headers) if shared else {})).items():
                    sent.setdefault(name, value)
            await send(message)

        answer = self._early_answer(scope["method"], path, headers, token, shared) or self.app
        await answer({**scope, "root_path": prefix}, _limited(receive), send_with_headers)

    def _early_answer(self, method: str, path: str, headers: Headers, token: str, shared: bool) -> Response | None:
        host = headers.get("host", "").lower()
        if not self._is_our_name(host):
            return refusal(403, f"This server does not answer to {host[:100]!r}. Start it with --allow-host NAME.")
        if not shared and _is_from_another_site(path, headers, host):
            cure = " Start it with --allow-origin to let one reconcile." if path.startswith(RECONCILIATION) else ""
            return refusal(403, f"Pages of other sites may not use this server.{cure}")
        if shared and method == "OPTIONS":
            return Response(status_code=204)
        if self.settings.token and not hmac.compare_digest(token.encode(), self.settings.token.encode()):
            cure = f"Send the header Authorization: Bearer TOKEN, or begin the path with {TOKEN_PREFIX}TOKEN/."
            return refusal(401, f"The token is missing or wrong. {cure}", {"WWW-Authenticate": "Bearer"})
        if not path:  # The workbench's relative addresses need the slash after the token.
            return RedirectResponse(f"{TOKEN_PREFIX}{token}/")
        if int(headers.get("content-length", 0)) > limits.BODY_BYTES:
            return refusal(413, _TOO_LARGE)
        return None

    def _is_our_name(self, host: str) -> bool:
        if not (found := _HOST.fullmatch(host)):
            return False
        name = found[1] or found[2]
        return is_loopback(name) or (bool(self.settings.token) and (name in self.names or _is_address(name)))

    def _may_reconcile(self, origin: str) -> bool:
        """OpenRefine is a page on this machine. With a token, knowing it is the permission."""
        if not origin:
            return False
        found = _HOST.fullmatch(origin.partition("://")[2])
        is_local = bool(found and is_loopback(found[1] or found[2]))
        return is_local or bool(self.settings.token) or not {origin, "*"}.isdisjoint(self.settings.allowed_origins)


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _is_from_another_site(path: str, headers: Headers, host: str) -> bool:
    if "origin" in headers:
        try:
            return urlsplit(headers["origin"]).netloc.lower() != host
        except ValueError:
            return True
    # An image or a script tag sends no Origin.
    return path.startswith(_DATA) and headers.get("sec-fetch-site") in ("cross-site", "same-site")


def _cors(headers: Headers) -> dict[str, str]:
    return {
        "Access-Control-Allow-Origin": headers["origin"],
        "Access-Control-Allow-Methods": "GET, POST",
        "Access-Control-Allow-Headers": "Authorization, Content-Type, X-Requested-With",
        "Access-Control-Allow-Private-Network": "true",
        "Vary": "Origin",
    }


def _limited(receive: Receive) -> Receive:
    """For a body that comes in chunks, with no stated length."""
    size = 0

    async def counted() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        if size > limits.BODY_BYTES:
            raise HTTPException(413, _TOO_LARGE)
        return message

    return counted
