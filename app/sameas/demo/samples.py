"""The demo's own samples. One name means different places in them, and all four meet in Paris, Texas."""

from pathlib import Path

PLACES = Path(__file__).with_name("places.nt.xz")
"""GeoNames' continents, countries, US states and towns of 15,000 or more (CC BY 4.0)."""

TEXTS = {
    "rodeo": "The rodeo left Dallas on Friday, played two nights in Paris and then crossed Texas to Texarkana.",
    "night-train": "The night train from Paris reaches Lyon before dawn, and Marseille by nine.",
    "peaches": "Growers near Athens and Macon say that Georgia has had its best crop, most of it sold in Atlanta.",
    "wine": "Georgia ships its wine from Batumi and Tbilisi, and Greek importers unload it near Athens.",
}
EXPLAINED = ("rodeo", "Paris")

TABLE: list[list[object]] = [
    ["No.", "Depot", "In", "Inhabitants"],
    [1, "Paris", "Texas", "24,800"],
    [2, "Athens", "Georgia", "127,000"],
    [3, "Athens", "Greece", "664,000"],
    [4, "Portland", "Maine", "67,000"],
    [5, "Dalas", "Texas", "1,326,000"],
]

# Two exports of the towns that a firm delivers to. The telephone numbers are from the range kept for fiction.
EXPORTS = {
    "sales": """id,name,state,office phone
s1,Paris,Texas,903-555-0142
s2,Paris,France,01 99 00 12 34
s3,Texarkana,Texas,903-555-0177
s4,Athens,Georgia,706-555-0119
s5,Portland,Maine,207-555-0163
s6,Portland,Oregon,503-555-0128
""",
    "shipping": """id,name,state,telephone
h1,PARIS,Texas,(903) 555-0142
h2,Texarcana,Texas,(903) 555-0177
h3,Athens,Georgia,(706) 555-0119
h4,Portland,Oregon,(503) 555-0128
h5,Macon,Georgia,(478) 555-0151
""",
}

PAPER = """# Shade Trees and Street Temperature

## Abstract

We measure the urban heat island (UHI) in Paris, Texas, and in Dallas.

## Method

A mobile sensor records air temperature along each street. The mobile sensor uses a thermistor.
Shade trees reduce the UHI. In Paris, shade trees cover more streets than in Dallas.
"""

MEETING_PLACE = "https://sws.geonames.org/4717560/"
QUERY = (
    f"MATCH path = (:Entity {{kb: 'demo', iri: '{MEETING_PLACE}'}})<-[:REFERS_TO]-()\n"
    "  <-[:HAS_MENTION|HAS_CELL|BELONGS_TO|HAS_CONCEPT]-()\n"
    "RETURN path"
)
