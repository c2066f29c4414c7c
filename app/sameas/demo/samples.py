"""The demo's own samples, in which one name means different places."""

TEXTS = {
    "rodeo": "The rodeo left Dallas on Friday, played two nights in Paris and then crossed Texas to Texarkana.",
    "night-train": "The night train from Paris reaches Lyon before dawn, and Marseille by nine.",
    "peaches": "Growers near Athens and Macon say that Georgia has had its best crop, most of it sold in Atlanta.",
    "wine": "Georgia ships its wine from Batumi and Tbilisi, and Greek importers unload it near Athens.",
}
EXPLAINED = ("rodeo", "Paris")
QUERY = (
    "MATCH path = (:Document)-[:HAS_MENTION]->(:Mention {kb: 'demo'})-[:REFERS_TO]->(:Entity)-[:LOCATED_IN]->()\n"
    "RETURN path"
)
