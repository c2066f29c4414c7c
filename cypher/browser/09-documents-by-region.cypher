// Which documents mention something inside this place, whether or not they name it? LOCATED_IN is the demo's predicate.
MATCH (document:Document)-[:HAS_MENTION]->()-[:REFERS_TO {sameas_kb: 'demo'}]->(entity)
MATCH (entity)-[:LOCATED_IN*1..3]->(:Entity {name: 'United States'})
RETURN document.name AS document, count(DISTINCT entity) AS places ORDER BY document
