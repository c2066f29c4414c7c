// The next $limit tables after the key $after that are annotated with $kb, or with any if that is null.
MATCH (table:Table) WHERE table.sameas_id > $after AND EXISTS { (table)-[:HAS_COLUMN]->(c) WHERE c.kb = coalesce($kb, c.kb) }
RETURN table.sameas_id AS key, table.name AS name
ORDER BY key LIMIT $limit
