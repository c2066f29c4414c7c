"""Finding the JSON in what a model wrote, and checking it against a schema."""

import json
import re
from collections.abc import Mapping
from typing import Any

Schema = Mapping[str, Any]

BOOLEAN: Schema = {"type": "boolean"}
INTEGER: Schema = {"type": "integer"}

MAX_STRING = 2_000
_MAX_STARTS = 200
_THINKING = re.compile(r"\A.*</(?:think|thinking|reasoning)>|<(?:think|thinking|reasoning)>.*\Z", re.DOTALL)
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


class Unusable(ValueError):
    """An answer is not what was asked for."""


def object_of(**fields: Schema) -> Schema:
    return {"type": "object", "properties": fields, "required": list(fields), "additionalProperties": False}


def list_of(item: Schema, most: int) -> Schema:
    """Every list is bounded, since a small model would go on until its tokens end."""
    return {"type": "array", "items": item, "maxItems": most}


def text_of(most: int) -> Schema:
    return {"type": "string", "maxLength": most}


def one_of(*choices: str) -> Schema:
    return {"type": "string", "enum": list(choices)}


def without_thoughts(reply: str) -> str:
    return _THINKING.sub("", reply).strip()


def find_answers(reply: str) -> list[dict[str, Any]]:
    """The whole objects with an "id" in a reply, whatever wraps them: thoughts, a code fence, chatter or a cut."""
    text = without_thoughts(reply)
    decoder = json.JSONDecoder(strict=False)
    answers: list[dict[str, Any]] = []
    position = 0
    for _ in range(_MAX_STARTS):
        position = text.find("{", position)
        if position < 0:
            break
        try:
            value, position = decoder.raw_decode(text, position)
        except (ValueError, RecursionError):
            position += 1
            continue
        listed = [value] if "id" in value else value.get("answers")
        if isinstance(listed, list):
            answers += [answer for answer in listed if isinstance(answer, dict) and "id" in answer]
    return answers


def conformed(value: Any, schema: Schema) -> Any:
    """The value in exactly the schema's shape. Harmless slips, such as "true" for true, are mended."""
    kind = schema["type"]
    if kind == "object" and isinstance(value, dict):
        return {name: conformed(value.get(name), field) for name, field in schema["properties"].items()}
    if kind == "array" and isinstance(value, list):
        return _conformed_items(value[: schema["maxItems"]], schema["items"])
    if kind == "boolean" and str(value).lower() in _TRUTHS:
        return _TRUTHS[str(value).lower()]
    if kind == "integer" and re.fullmatch(r"-?[0-9]{1,15}", str(value)):
        return int(value)
    if kind == "string" and isinstance(value, str) and len(value) <= MAX_STRING:
        text = "".join(character for character in " ".join(value.split()) if character.isprintable())
        if "enum" not in schema:
            return text[: schema["maxLength"]]
        for choice in schema["enum"]:
            if choice.lower().replace("_", " ") == text.lower().replace("_", " "):
                return choice
    raise Unusable(f"{str(value)[:60]!r} is not the {kind} that was asked for")


def _conformed_items(values: list[Any], schema: Schema) -> list[Any]:
    """A few bad items are dropped; a list of mostly bad ones is unusable."""
    items = []
    for value in values:
        try:
            items.append(conformed(value, schema))
        except Unusable:
            continue
    if len(items) < len(values) / 2:
        raise Unusable("most of a list's items are not what was asked for")
    return items
