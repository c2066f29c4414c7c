"""One chat request to an OpenAI-compatible server, in the dialect that the server turns out to accept."""

import os
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sameas.errors import SameasError
from sameas.models.replies import Schema

if TYPE_CHECKING:
    import openai

RETRIES = 5
TIMEOUT_SECONDS = 600

_FORMATS = ("json_schema", "json_object", None)
_TOKEN_LIMIT_NAMES = ("max_tokens", "max_completion_tokens", None)
_TOO_LONG = re.compile(r"context[ _](?:length|window|size)|too long|too many tokens", re.IGNORECASE)


class LLMError(SameasError):
    """The model cannot be reached, or its answers cannot be used."""


@dataclass(frozen=True)
class Reply:
    text: str
    cut_short: bool
    prompt_tokens: int = 0
    completion_tokens: int = 0


@dataclass(frozen=True)
class Dialect:
    """Which optional parameters are sent. Each refusal takes one a step further down its list."""

    format: int = 0
    token_limit: int = 0
    temperature: bool = True


class Endpoint:
    def __init__(self, model: str) -> None:
        import openai

        base_url, key = os.environ.get("OPENAI_BASE_URL"), os.environ.get("OPENAI_API_KEY")
        if not base_url and not key:
            raise LLMError(
                f"There is no server for the model {model}. Set OPENAI_BASE_URL (for Ollama, "
                "http://localhost:11434/v1), or OPENAI_API_KEY to use OpenAI."
            )
        if base_url and not re.match(r"https?://\S+$", base_url):
            raise LLMError("OPENAI_BASE_URL is not a web address. Write it like http://localhost:11434/v1.")
        self.model = model
        self.dialect = Dialect()
        # The client retries 429 and 5xx by itself, with backoff and as Retry-After says. Local servers need no key.
        self._client = openai.OpenAI(
            base_url=base_url or "https://api.openai.com/v1",
            api_key=key or "none",
            max_retries=RETRIES,
            timeout=TIMEOUT_SECONDS,
        )

    def close(self) -> None:
        self._client.close()

    def complete(self, instructions: str, data: str, schema: Schema, max_tokens: int) -> Reply | None:
        """The model's reply, or None if the server refused a parameter and the request should be sent again."""
        import openai

        dialect = self.dialect
        messages: Any = [{"role": "system", "content": instructions}, {"role": "user", "content": data}]
        try:
            response = self._client.chat.completions.create(
                model=self.model, messages=messages, **_options(dialect, schema, max_tokens)
            )
        except openai.APIStatusError as error:
            if error.status_code in (400, 413, 422) and (simpler := _simplified(dialect, error.message)):
                self.dialect = simpler if self.dialect == dialect else self.dialect
                return None
            if error.status_code == 413 or _TOO_LONG.search(error.message):
                return Reply("", cut_short=True)
            raise LLMError(self._refusal(error)) from error
        except openai.APIError as error:
            raise LLMError(f"No LLM server answers at {self._address}. Start it or correct OPENAI_BASE_URL.") from error
        except ValueError:  # A body that is not JSON.
            return Reply("", cut_short=False)
        return _reply(response)

    @property
    def _address(self) -> str:
        return re.sub(r"//[^/]*@", "//", str(self._client.base_url))

    def _refusal(self, error: "openai.APIStatusError") -> str:
        if error.status_code in (401, 403):
            return f"The LLM server at {self._address} refused the key. Check OPENAI_API_KEY."
        if error.status_code == 404:
            return (
                f"The LLM server at {self._address} has no model {self.model}. "
                "Check the name, and that OPENAI_BASE_URL ends in /v1."
            )
        return (
            f"The LLM server at {self._address} keeps failing ({error.message[:300]}). "
            "Run the command again when it works; the answers so far are kept."
        )


def served_models(model: str) -> list[str]:
    """The models that the server lists. No text is sent, and nothing is paid for."""
    import openai

    client = Endpoint(model)._client.with_options(max_retries=0, timeout=10)
    try:
        with client:
            return [served.id for served in client.models.list().data or ()]
    except openai.AuthenticationError as error:
        raise LLMError(f"{client.base_url} refused the key. Check OPENAI_API_KEY.") from error
    except (openai.OpenAIError, AttributeError) as error:
        raise LLMError(
            f"{client.base_url} does not list its models ({type(error).__name__}). Start the server, and check that "
            "OPENAI_BASE_URL ends in /v1."
        ) from error


def _options(dialect: Dialect, schema: Schema, max_tokens: int) -> dict[str, Any]:
    options: dict[str, Any] = {"temperature": 0} if dialect.temperature else {}
    if name := _TOKEN_LIMIT_NAMES[dialect.token_limit]:
        options[name] = max_tokens
    if kind := _FORMATS[dialect.format]:
        details = (
            {"json_schema": {"name": "answers", "strict": True, "schema": schema}} if kind == "json_schema" else {}
        )
        options["response_format"] = {"type": kind, **details}
    return options


def _simplified(dialect: Dialect, complaint: str) -> Dialect | None:
    if dialect.temperature and "temperature" in complaint:
        return Dialect(dialect.format, dialect.token_limit, temperature=False)
    limit_name = _TOKEN_LIMIT_NAMES[dialect.token_limit]
    if limit_name and (limit_name in complaint or _TOO_LONG.search(complaint)):
        # The room asked for the answer may be what does not fit, so let the server choose it.
        step = dialect.token_limit + 1 if limit_name in complaint else len(_TOKEN_LIMIT_NAMES) - 1
        return Dialect(dialect.format, step, dialect.temperature)
    if _FORMATS[dialect.format] and not _TOO_LONG.search(complaint):
        return Dialect(dialect.format + 1, dialect.token_limit, dialect.temperature)
    return None


def _reply(response: Any) -> Reply:
    """Servers leave out any part of the response that they like."""
    choice = next(iter(getattr(response, "choices", None) or []), None)
    content = getattr(getattr(choice, "message", None), "content", None)
    if isinstance(content, list):
        content = "".join(str(part.get("text", "")) for part in content if isinstance(part, dict))
    usage = getattr(response, "usage", None)
    return Reply(
        text=content if isinstance(content, str) else "",
        cut_short=getattr(choice, "finish_reason", None) == "length",
        prompt_tokens=getattr(usage, "prompt_tokens", 0) or 0,
        completion_tokens=getattr(usage, "completion_tokens", 0) or 0,
    )
