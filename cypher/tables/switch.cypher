// Give the table $key, called $name and read from $source, its drafted columns in place of those that it had for $kb.
MERGE (table:Table {sameas_id: $key})
SET table.name = $name, table.sameas_name = $name, table.source = $source
WITH table,
  COLLECT { MATCH (new:Column {sameas_draft: $key}) RETURN new } AS drafts,
  COLLECT { MATCH (table)-[has:HAS_COLUMN]->(:Column {kb: $kb}) RETURN has } AS earlier
FOREACH (has IN earlier | SET (endNode(has)).sameas_draft = $key DELETE has)
// What the workbench kept is of the earlier run.
FOREACH (upload IN [(table)-[:KEEPS]->(own {sameas_kb: $kb}) | own] | DETACH DELETE upload)
FOREACH (new IN drafts | CREATE (table)-[:HAS_COLUMN]->(new) REMOVE new.sameas_draft)
RETURN size(earlier) AS replaced
