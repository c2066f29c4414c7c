"""One chat request to an OpenAI-compatible server, in the dialect that the server turns out to accept."""

import math
import os
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sameas.errors import SameasError
from sameas.models.replies import Schema
from sameas.util.progress import note

if TYPE_CHECKING:
    import openai

RETRIES = 5
TIMEOUT_SECONDS = 600
TIMEOUT_VARIABLE = "SAMEAS_LLM_TIMEOUT"

_OPENAI = "https://api.openai.com/v1"
_FORMATS = ("json_schema", "json_object", None)
_TOKEN_LIMIT_NAMES = ("max_tokens", "max_completion_tokens", None)
_TOO_LONG = re.compile(r"context[ _](?:length|window|size)|too long|too many tokens", re.IGNORECASE)
_FILTERED = re.compile(r"content[ _-]?(?:filter|management|policy)|moderation|invalid_prompt", re.IGNORECASE)
_PASSING_FAULTS = (408, 409, 429)  # And all from 500.
_FIRST_PAUSE, _LONGEST_PAUSE, _PAUSE_WORTH_SAYING = 0.5, 60.0, 4.0  # Seconds.

Message = tuple[str, str]  # The role and the content.


class LLMError(SameasError):
    """The model cannot be reached, or its answers cannot be used."""


@dataclass(frozen=True)
class Reply:
    text: str
    cut_short: bool
    prompt_tokens: int = 0
    completion_tokens: int = 0
    too_long: bool = False
    """Whether the prompt did not fit."""
    refusal: str = ""
    """Why a filter or the model declined this prompt, if one did."""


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
        self.timeout = _timeout()
        self._has_answered = False
        # The client's own retries would also send a slow call again, in silence. Local servers need no key.
        self._client = openai.OpenAI(
            base_url=base_url or _OPENAI,
            api_key=key or "none",
            max_retries=0,
            timeout=self.timeout,
        )

    def close(self) -> None:
        self._client.close()

    def complete(self, messages: Sequence[Message], schema: Schema, max_tokens: int) -> Reply | None:
        """The model's reply, or None if the server refused a parameter and the request should be sent again."""
        import openai

        dialect = self.dialect
        try:
            response = self._send(messages, _options(dialect, schema, max_tokens))
        except openai.APIStatusError as error:
            if error.status_code in (400, 403, 422) and _FILTERED.search(f"{error.message} {error.body}"):
                return Reply("", cut_short=False, refusal=_words(error))
            simpler = _simplified(dialect, error.message, self._has_answered)
            if error.status_code in (400, 413, 422) and simpler:
                self.dialect = simpler if self.dialect == dialect else self.dialect
                return None
            if error.status_code == 413 or _TOO_LONG.search(error.message):
                return Reply("", cut_short=True, too_long=True)
            raise LLMError(self._failure(error)) from error
        except openai.APITimeoutError as error:
            raise LLMError(
                f"{self.model} at {destination()} gave no reply within {self.timeout:g} s. If it is only slow, allow "
                f"more seconds in {TIMEOUT_VARIABLE} and run the command again."
            ) from error
        except openai.APIError as error:
            raise LLMError(f"No LLM server answers at {destination()}. Start it or correct OPENAI_BASE_URL.") from error
        except ValueError:  # A body that is not JSON.
            return Reply("", cut_short=False)
        self._has_answered = True
        return _reply(response)

    def _send(self, messages: Sequence[Message], options: dict[str, Any], attempt: int = 0) -> Any:
        import openai

        listed: Any = [{"role": role, "content": content} for role, content in messages]
        try:
            return self._client.chat.completions.create(model=self.model, messages=listed, **options)
        except (openai.APIStatusError, openai.APIConnectionError) as error:
            status = getattr(error, "status_code", None)
            may_pass = (
                status in _PASSING_FAULTS or status >= 500 if status else not isinstance(error, openai.APITimeoutError)
            )
            if attempt == RETRIES or not may_pass:
                raise
            if (pause := _pause(error, attempt)) >= _PAUSE_WORTH_SAYING:
                note(f"The LLM server is busy or failing ({status or 'no connection'}). Trying again in {pause:.0f} s.")
        time.sleep(pause)
        return self._send(messages, options, attempt + 1)

    def _failure(self, error: "openai.APIStatusError") -> str:
        cure = {
            401: "Check OPENAI_API_KEY.",
            403: f"Check OPENAI_API_KEY, and that it may use {self.model}.",
            404: f"Check that it has the model {self.model}, and that OPENAI_BASE_URL ends in /v1.",
        }.get(error.status_code, "Run the command again when it works; the answers so far are kept.")
        return f"The LLM server at {destination()} answered {_words(error).rstrip('.')}. {cure}"


def served_models(model: str) -> list[str]:
    """The models that the server lists. No text is sent, and nothing is paid for."""
    import openai

    client = Endpoint(model)._client.with_options(timeout=10)
    try:
        with client:
            return [served.id for served in client.models.list().data or ()]
    except openai.AuthenticationError as error:
        raise LLMError(f"{client.base_url} refused the key ({_words(error)}). Check OPENAI_API_KEY.") from error
    except (openai.OpenAIError, AttributeError) as error:
        raise LLMError(
            f"{client.base_url} does not list its models ({type(error).__name__}). Start the server, and check that "
            "OPENAI_BASE_URL ends in /v1."
        ) from error


def destination() -> str:
    """Where text is sent, without any password in the address."""
    return re.sub(r"//[^/]*@", "//", os.environ.get("OPENAI_BASE_URL") or _OPENAI)


def _timeout() -> float:
    given = os.environ.get(TIMEOUT_VARIABLE) or str(TIMEOUT_SECONDS)
    if not re.fullmatch(r"\d{1,6}(?:\.\d+)?", given) or not float(given):
        raise LLMError(f"{TIMEOUT_VARIABLE} is {given[:40]!r}. Give the seconds that a call may take, such as 1800.")
    return float(given)


def _pause(error: "openai.APIError", attempt: int) -> float:
    """As the server asks, or else twice as long each time."""
    headers = getattr(getattr(error, "response", None), "headers", {})
    for header, seconds in (("retry-after-ms", 0.001), ("retry-after", 1.0)):
        if re.fullmatch(r"\d{1,9}(?:\.\d+)?", asked := headers.get(header, "")):
            return min(float(asked) * seconds, _LONGEST_PAUSE)
    return _FIRST_PAUSE * math.pow(2, attempt)


def _words(error: "openai.APIStatusError") -> str:
    """What the server itself said."""
    body = error.body
    said = body.get("message") or body.get("detail") or body if isinstance(body, dict) else body or error.message
    return f"{error.status_code}: {' '.join(str(said).split())[:300]}"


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


def _simplified(dialect: Dialect, complaint: str, has_answered: bool) -> Dialect | None:
    if dialect.temperature and "temperature" in complaint:
        return Dialect(dialect.format, dialect.token_limit, temperature=False)
    limit_name = _TOKEN_LIMIT_NAMES[dialect.token_limit]
    if limit_name and (limit_name in complaint or _TOO_LONG.search(complaint)):
        # The room asked for the answer may be what does not fit, so let the server choose it.
        step = dialect.token_limit + 1 if limit_name in complaint else len(_TOKEN_LIMIT_NAMES) - 1
        return Dialect(dialect.format, step, dialect.temperature)
    # A server need not say what it dislikes, but a format that has worked is not it.
    blames_format = not has_answered or "response_format" in complaint or "schema" in complaint
    if _FORMATS[dialect.format] and blames_format and not _TOO_LONG.search(complaint):
        return Dialect(dialect.format + 1, dialect.token_limit, dialect.temperature)
    return None


def _reply(response: Any) -> Reply:
    """Servers leave out any part of the response that they like."""
    choice = next(iter(getattr(response, "choices", None) or []), None)
    message, finish_reason = getattr(choice, "message", None), getattr(choice, "finish_reason", None)
    content = getattr(message, "content", None)
    filtered = "the server's content filter stopped it" if finish_reason == "content_filter" else ""
    if isinstance(content, list):
        content = "".join(str(part.get("text", "")) for part in content if isinstance(part, dict))
    usage = getattr(response, "usage", None)
    return Reply(
        text=content if isinstance(content, str) else "",
        cut_short=finish_reason == "length",
        refusal=str(getattr(message, "refusal", None) or filtered)[:300],
        prompt_tokens=getattr(usage, "prompt_tokens", 0) or 0,
        completion_tokens=getattr(usage, "completion_tokens", 0) or 0,
    )
