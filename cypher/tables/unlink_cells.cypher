// Unlink the cells at $place in $column of the table $key, for $kb, note whether that is $confirmed, and give them.
MATCH (:Table {sameas_id: $key})-[:HAS_COLUMN]->({kb: $kb, index: $column})-[:HAS_CELL]->(cell {sameas_place: $place})
SET cell.confirmed = $confirmed, cell.review = null
FOREACH (link IN [(cell)-[old:REFERS_TO]->() | old] | DELETE link)
RETURN elementId(cell) AS cell
