"""Listening on a port."""

import contextvars
import errno
import socket
import ssl
from dataclasses import dataclass
from pathlib import Path

import uvicorn

from sameas.errors import SameasError, UsageError
from sameas.web.app import create_app
from sameas.web.guard import TOKEN_PREFIX
from sameas.web.settings import Settings

SECONDS_TO_FINISH = 10
_EVERY_ADDRESS = ("", "0.0.0.0", "::")


@dataclass(frozen=True)
class Server:
    url: str
    """With TOKEN standing for the token, which is never printed."""
    listener: socket.socket
    engine: uvicorn.Server

    def run(self) -> None:
        """Until it is interrupted or stopped."""
        # In a context of its own, so that requests do not draw the command's progress bars.
        with self.listener:
            contextvars.Context().run(self.engine.run, [self.listener])

    def stop(self) -> None:
        self.engine.should_exit = True


def open_server(settings: Settings, port: int, certificate: Path | None = None, key: Path | None = None) -> Server:
    """Take the port, or any free one for 0. Requests wait until `run`."""
    if key and not certificate:
        raise UsageError("--key belongs to a certificate. Give --cert too.")
    if certificate:
        _check_certificate(certificate, key)
    config = uvicorn.Config(
        create_app(settings),
        log_level="warning",  # An access log would hold people's texts and the token.
        server_header=False,
        ws="none",
        ssl_certfile=certificate,
        ssl_keyfile=key,
        timeout_keep_alive=75,
        timeout_graceful_shutdown=SECONDS_TO_FINISH,
    )
    listener = _listen(settings.host, port)
    host = socket.gethostname() if settings.host in _EVERY_ADDRESS else settings.host
    url = f"{'https' if certificate else 'http'}://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    return Server(url + (f"{TOKEN_PREFIX}TOKEN" if settings.token else ""), listener, uvicorn.Server(config))


def _check_certificate(certificate: Path, key: Path | None) -> None:
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password="")
    except OSError as error:
        raise SameasError(
            f"Cannot use the certificate {certificate} ({error.strerror}). Give --cert and --key as PEM files that "
            "belong together, the key without a password."
        ) from error


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise SameasError(f"Port {port} is in use. Stop what uses it, or give another --port.") from error
        raise SameasError(
            f"Cannot listen on {host}, port {port} ({error.strerror}). Check --host and --port."
        ) from error
    # Connections inherit this. Without it, each answer on one that is kept open waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
