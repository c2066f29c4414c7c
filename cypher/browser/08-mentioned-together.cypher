// Which things are mentioned in the same documents?
MATCH (a)<-[:REFERS_TO {sameas_kb: 'demo'}]-()<-[:HAS_MENTION]-(document:Document)
MATCH (document)-[:HAS_MENTION]->()-[:REFERS_TO {sameas_kb: 'demo'}]->(b)
WHERE a.name < b.name
RETURN a.name AS one, b.name AS other, count(DISTINCT document) AS documents
ORDER BY documents DESC, one, other LIMIT 50
