// Give each page's names to the entities that it leads to: over redirects, and over up to two disambiguation pages.
// A path never takes an edge twice, so cycles end. No parameters.
MATCH (page:{{Entity}} {kind: 'page'})
CALL (page) {
  CALL (page) {
    MATCH (page)-[:{{Redirect}}*1..4]->(e)
    RETURN e, 'redirect' AS kind
    UNION
    MATCH (page)-[:{{Redirect}}*0..2]->()-[:{{Disambiguates}}]->(listed)
    MATCH (listed)-[:{{Redirect}}*0..2]->()-[:{{Disambiguates}}*0..1]->()-[:{{Redirect}}*0..2]->(e)
    RETURN e, 'disambiguation' AS kind
  }
  WITH e, kind WHERE coalesce(e.kind, '') <> 'page'
  MATCH (name)-[old:NAMES]->(page)
  MERGE (name)-[named:NAMES]->(e)
  ON CREATE SET named.text = old.text, named.kind = kind
  ON MATCH SET named.kind = CASE named.kind WHEN 'disambiguation' THEN kind ELSE named.kind END
} IN TRANSACTIONS OF 2000 ROWS
