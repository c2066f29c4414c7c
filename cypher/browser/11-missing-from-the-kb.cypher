// Which names found nothing in the knowledge base? They may be worth adding to it.
CALL () {
  MATCH (document:Document)-[:HAS_MENTION]->(place {kb: 'demo'}) WHERE document.sameas_id IS NOT NULL RETURN place
  UNION
  MATCH (table:Table)-[:HAS_COLUMN]->({kb: 'demo'})-[:HAS_CELL]->(place) WHERE table.sameas_id IS NOT NULL RETURN place
}
WITH place WHERE NOT EXISTS { (place)-[:REFERS_TO]->() }
RETURN place.text AS name, count(*) AS times ORDER BY times DESC, name LIMIT 50
