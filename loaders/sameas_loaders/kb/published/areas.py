"""GeoNames' countries and US states (CC BY 4.0), which dumps name by their codes alone."""

from pathlib import Path
from typing import NamedTuple

FILE = Path(__file__).with_name("areas.tsv")


class Area(NamedTuple):
    id: str
    name: str


def known_areas() -> dict[tuple[str, ...], Area]:
    """By a country's code, or that and a state's."""
    rows = (line.split("\t") for line in FILE.read_text(encoding="utf-8").splitlines())
    return {tuple(codes.split(".")): Area(id, name) for codes, id, name in rows}
