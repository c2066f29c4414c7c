"""Brill's lexicon of English, as TextBlob ships it: each word's likeliest Penn Treebank tag."""

from functools import cache
from pathlib import Path


@cache
def lexicon() -> dict[str, str]:
    lines = (Path(__file__).with_name("data") / "brill_lexicon.txt").read_text(encoding="utf-8").splitlines()
    entries = (line.split() for line in lines if not line.startswith(";;;"))
    return {entry[0]: entry[1].partition("|")[0] for entry in entries if len(entry) > 1}
