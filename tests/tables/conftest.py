"""In Wikidata's JSON form, the things of LinkingPark's figures 3 and 4 and their namesakes."""

import json

import pytest

import sameas

WD = "http://www.wikidata.org/entity/"
PROPERTIES = {
    "P17": "country",
    "P31": "instance of",
    "P112": "founded by",
    "P131": "located in",
    "P159": "headquarters location",
    "P279": "subclass of",
    "P571": "inception",
    "P625": "coordinate location",
    "P1082": "population",
    "P2046": "area",
    "P249": "ticker symbol",
}


def value(given):
    if isinstance(given, tuple):
        return {"type": "globecoordinate", "value": {"latitude": given[0], "longitude": given[1]}}
    if isinstance(given, int):
        return {"type": "quantity", "value": {"amount": f"+{given}", "unit": "1"}}
    if given.endswith(" km2"):
        return {"type": "quantity", "value": {"amount": "+" + given.split()[0], "unit": WD + "Q712226"}}
    if given[0].isdigit():
        return {"type": "time", "value": {"time": f"+{given}T00:00:00Z", "precision": 11}}
    return (
        {"type": "wikibase-entityid", "value": {"id": given}} if given[0] == "Q" else {"type": "string", "value": given}
    )


def item(id, label, sitelinks=0, russian=None, **claims):
    return {
        "id": id,
        "labels": {language: {"value": text} for language, text in (("en", label), ("ru", russian)) if text},
        "sitelinks": {f"wiki{n}": {} for n in range(sitelinks)},
        "claims": {
            name: [{"mainsnak": {"datavalue": value(one)}} for one in (given if isinstance(given, list) else [given])]
            for name, given in claims.items()
        },
    }


ITEMS = [
    *(item(id, label) for id, label in PROPERTIES.items()),
    item("Q1", "organization"),
    item("Q2", "company", P279="Q1"),
    item("Q3", "human"),
    item("Q4", "city"),
    item("Q5", "U.S. state"),
    item("Q6", "sovereign state"),
    item("Q7", "fruit"),
    item("Q8", "river"),
    item("Q9", "museum", P279="Q1"),
    item("Q30", "United States", 300, P31="Q6"),
    item("Q230", "Georgia", 250, "Грузия", P31="Q6", P1082=3_728_573, P2046="69700 km2"),
    item("Q173", "Alabama", 150, P31="Q5", P131="Q30", P1082=5_024_279, P2046="135767 km2"),
    item("Q99", "California", 200, "Калифорния", P31="Q5", P131="Q30", P1082=39_538_223, P2046="423967 km2"),
    item("Q1428", "Georgia", 150, P31="Q5", P131="Q30", P1082=10_711_908, P2046="153910 km2"),
    item("Q782", "Hawaii", 160, P31="Q5", P131="Q30", P1082=1_455_271, P2046="28311 km2"),
    item("Q1223", "Washington (state)", 150, P31="Q5", P131="Q30"),
    item("Q10", "Redmond", 40, P31="Q4", P131="Q1223", P625=(47.67, -122.12)),
    item("Q11", "Mountain View", 50, P31="Q4", P131="Q99", P625=(37.39, -122.08)),
    item("Q12", "Cupertino", 50, P31="Q4", P131="Q99", P625=(37.32, -122.04)),
    item("Q13", "Seattle", 150, P31="Q4", P131="Q1223", P625=(47.61, -122.33)),
    item("Q14", "Mountain View", 5, P31="Q4", P131="Q782", P625=(19.54, -155.14)),
    item("Q20", "Bill Gates", 170, P31="Q3"),
    item("Q21", "Paul Allen", 80, P31="Q3"),
    item("Q22", "Larry Page", 90, P31="Q3"),
    item("Q23", "Steve Jobs", 160, P31="Q3"),
    item("Q24", "Steve Wozniak", 70, P31="Q3"),
    item("Q25", "Jeff Bezos", 100, P31="Q3"),
    item("Q2283", "Microsoft", 170, P31="Q2", P112=["Q20", "Q21"], P159="Q10", P571="1975-04-04", P249="MSFT"),
    item("Q95", "Google", 190, P31="Q2", P112="Q22", P159="Q11", P571="1998-09-04"),
    item("Q312", "Apple", 160, P31="Q2", P112=["Q24", "Q23"], P159="Q12", P571="1976-04-01", P249="AAPL"),
    item("Q3884", "Amazon", 110, P31="Q2", P112="Q25", P159="Q13", P571="1994-07-05"),
    item("Q89", "Apple", 220, P31="Q7"),
    item("Q3783", "Amazon", 200, P31="Q8"),
    item("Q40", "History Museum", 9, P31="Q9", P131="Q13"),
    item("Q41", "History Museum", 2, P31="Q9", P131="Q12"),
    item("Q42", "=Art Museum", 2, P31="Q9", P131="Q10"),
]


@pytest.fixture(scope="session")
def wikidata(graph, tmp_path_factory):
    path = tmp_path_factory.mktemp("wikidata") / "wikidata.json"
    path.write_text("[\n" + ",\n".join(map(json.dumps, ITEMS)) + "\n]\n")
    return sameas.load_kb(path, force=True).kb.name


@pytest.fixture
def table(cli, wikidata, tmp_path):
    """Run `sameas table COMMAND` on a file with this content."""

    def run(command, content, *arguments, name="t.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli("table", command, tmp_path / name, "--kb", wikidata, *arguments)

    return run
