// Delete the table $key with its uploads, and leave its columns to be swept.
MATCH (table:Table {sameas_id: $key})
FOREACH (column IN [(table)-[:HAS_COLUMN]->(own) | own] | SET column.sameas_draft = $key)
FOREACH (upload IN [(table)-[:KEEPS]->(own) | own] | DETACH DELETE upload)
DETACH DELETE table
