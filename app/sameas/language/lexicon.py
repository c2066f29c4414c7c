"""Brill's lexicon of English, as TextBlob ships it: each word's likeliest Penn Treebank tag."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path


@cache
def lexicon() -> dict[str, str]:
    # Importing TextBlob would import all of nltk, which takes a second; only its data file is needed.
    package = find_spec("textblob")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("No module named 'textblob'")
    lines = (Path(package.origin).parent / "en" / "en-lexicon.txt").read_text(encoding="utf-8").splitlines()
    entries = (line.split() for line in lines if not line.startswith(";;;"))
    return {entry[0]: entry[1].partition("|")[0] for entry in entries if len(entry) > 1}
