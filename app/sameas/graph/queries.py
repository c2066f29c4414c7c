"""Queries are files under cypher/. Values reach them as parameters; labels and types are escaped here alone."""

import re
from collections.abc import Sequence
from functools import cache

from sameas.util.resources import CYPHER

Identifier = str | Sequence[str]
_PLACEHOLDER = re.compile(r"\{\{(\w+)\}\}")


@cache
def _template(name: str) -> str:
    return (CYPHER / f"{name}.cypher").read_text(encoding="utf-8")


def escape(identifier: str) -> str:
    # Cypher resolves \u escapes before it looks for the closing backtick, so a backslash is itself written as one.
    return "`" + identifier.replace("`", "``").replace("\\", "\\u005C") + "`"


def query_text(name: str, **identifiers: Identifier) -> str:
    """The query with each `{{Placeholder}}` filled in. Several identifiers become alternatives: `A`|`B`."""

    def filled(placeholder: re.Match[str]) -> str:
        value = identifiers[placeholder[1]]
        return escape(value) if isinstance(value, str) else "|".join(map(escape, value))

    return _PLACEHOLDER.sub(filled, _template(name))
