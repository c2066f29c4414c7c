// Note that collection $name has nothing left to sweep. If it shows no generation, nothing of it is left.
MATCH (c:Collection {sameas_id: $name})
SET c.sameas_unswept = []
WITH c WHERE c.generation IS NULL
FOREACH (upload IN [(c)-[:KEEPS]->(own) | own] | DETACH DELETE upload)
WITH c
OPTIONAL MATCH (decision:PairDecision {sameas_collection: $name})
DETACH DELETE decision, c
