// The stored tables, once for each knowledge base that still is, and whether each is an upload or a match. No parameters.
MATCH (table:Table) WHERE table.sameas_id IS NOT NULL
MATCH (table)-[:HAS_COLUMN]->(column)
WITH table, column.kb AS kb, sum(COUNT { (column)-[:HAS_CELL]->() }) AS cells
WHERE EXISTS { MATCH (base:KnowledgeBase {sameas_id: kb}) WHERE base.generation IS NOT NULL }
WITH table, kb, cells, [(table)-[:KEEPS]->(upload {sameas_kb: kb}) | upload.role] AS roles
RETURN table.sameas_id AS table, table.name AS name, kb, cells, 'file' IN roles AS has_file, 'list' IN roles AS is_match
ORDER BY name, table, kb
