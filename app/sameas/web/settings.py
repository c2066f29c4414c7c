"""What the person who starts the server decides."""

import ipaddress
import re
from dataclasses import dataclass, field

from sameas.errors import UsageError

_TOKEN = re.compile(r"[A-Za-z0-9_.~-]{16,200}")  # It must be able to stand in an address.
_ORIGIN = re.compile(r"\*|https?://[a-z0-9.\[\]:-]+")
_MAKE_A_TOKEN = '`python -c "import secrets; print(secrets.token_urlsafe())"` makes one.'


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


@dataclass(frozen=True, kw_only=True)
class Settings:
    host: str = "127.0.0.1"
    kb: str | None = None
    """For requests that name none."""
    llm: str | None = None
    token: str | None = field(default=None, repr=False)
    allowed_hosts: tuple[str, ...] = ()
    allowed_origins: tuple[str, ...] = ()
    """Sites whose pages may use the reconciliation routes."""

    def __post_init__(self) -> None:
        if self.token is None and (self.allowed_hosts or not is_loopback(self.host)):
            reached = self.allowed_hosts[0] if self.allowed_hosts else self.host or "every address"
            raise UsageError(
                f"Other machines could reach the server at {reached}, so it needs a token. "
                f"Set SAMEAS_TOKEN to a secret. {_MAKE_A_TOKEN}"
            )
        if self.token is not None and not _TOKEN.fullmatch(self.token):
            raise UsageError(f"A token has 16 to 200 letters, digits, dots, - and _. {_MAKE_A_TOKEN}")
        for origin in self.allowed_origins:
            if not _ORIGIN.fullmatch(origin):
                raise UsageError(f"{origin!r} is not an origin. Write it like https://refine.example.org, or give *.")
