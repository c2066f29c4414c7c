// Delete the table $key, and leave its columns to be swept.
MATCH (table:Table {sameas_id: $key})
FOREACH (column IN [(table)-[:HAS_COLUMN]->(own) | own] | SET column.sameas_draft = $key)
DETACH DELETE table
