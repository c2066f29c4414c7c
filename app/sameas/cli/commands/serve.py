"""sameas serve"""

import os
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from sameas.util.progress import note, warn


def register(app: typer.Typer) -> None:
    app.command()(serve)


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free one.")] = 8765,
    kb: Annotated[
        str | None, typer.Option(metavar="NAME", help="The knowledge base of requests that name none.")
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any but this machine's own needs a secret in SAMEAS_TOKEN.")
    ] = "127.0.0.1",
    cert: Annotated[Path | None, typer.Option(metavar="FILE", help="Serve HTTPS, which Excel needs. PEM.")] = None,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help="The certificate's private key. PEM.")] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Another name of this server. May be repeated.")
    ] = None,
    allow_origin: Annotated[
        list[str] | None, typer.Option(metavar="ORIGIN", help="A site whose pages may reconcile. May be repeated.")
    ] = None,
    llm: Annotated[str | None, typer.Option(metavar="MODEL", help="Build uploaded papers with this model.")] = None,
) -> None:
    """Serve the workbench and the REST API, and answer OpenRefine, Spotlight clients, GERBIL and Excel."""
    from sameas.web.settings import Settings, is_loopback

    settings = Settings(
        host=host,
        kb=kb,
        llm=llm,
        token=os.environ.get("SAMEAS_TOKEN") or None,
        allowed_hosts=tuple(allow_host or ()),
        allowed_origins=tuple(origin.lower().rstrip("/") for origin in allow_origin or ()),
    )

    from sameas.kb.api import get_kb, list_kbs
    from sameas.web.serving import open_server

    server = open_server(settings, port, cert, key)
    with server.listener, suppress(KeyboardInterrupt):
        names = [get_kb(kb).name] if kb else [each.name for each in list_kbs()]
        if not names:
            note("There is no knowledge base yet. `sameas demo` or `sameas kb load FILE` loads one while this runs.")
        if not is_loopback(host) and not cert:
            warn("Without --cert, the token and the data cross the network unencrypted.")
        lines = [("Workbench", ""), ("REST API", "docs"), *(("OpenRefine", f"reconcile/{name}") for name in names)]
        print("\n".join(f"{label:<11} {server.url}/{path}" for label, path in lines), flush=True)
        note(("TOKEN stands for SAMEAS_TOKEN. " if settings.token else "") + "Ctrl+C stops the server.")
        server.run()
