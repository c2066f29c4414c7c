// The stored tables, with how many cells and links each has. No parameters.
MATCH (table:Table) WHERE table.sameas_id IS NOT NULL
RETURN table.sameas_id AS key, table.name AS name, table.source AS source,
  COLLECT { MATCH (table)-[:HAS_COLUMN]->(column) RETURN DISTINCT column.kb ORDER BY column.kb } AS kbs,
  COUNT { (table)-[:HAS_COLUMN]->()-[:HAS_CELL]->() } AS cells,
  COUNT { (table)-[:HAS_COLUMN]->()-[:HAS_CELL]->()-[:REFERS_TO]->() } AS links
ORDER BY key
