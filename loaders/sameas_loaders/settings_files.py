"""The TOML files in which people write settings."""

import re
import tomllib
from pathlib import Path
from typing import Any

from sameas_loaders.errors import InputError
from sameas_loaders.files import plain_line_ends, read_text

# Text that was pasted from a web page has no-break spaces around its keys.
_UP_TO_A_VALUE = re.compile(r"^[^\"'=\n]*=\s*", re.MULTILINE)


def read_toml(path: Path, cure: str, limit: int = 1_000_000) -> dict[str, Any]:
    """`cure` says how such a file should look. One of over `limit` characters is refused."""
    text = plain_line_ends(read_text(path, limit=limit))
    try:
        return tomllib.loads(_UP_TO_A_VALUE.sub(lambda found: found[0].replace("\xa0", " "), text))
    except tomllib.TOMLDecodeError as error:
        if "\\" in str(error) or "hex" in str(error):
            cure = "In a Windows path, write / for \\."
        raise InputError(path, f"this is not TOML: {error}", cure) from None
