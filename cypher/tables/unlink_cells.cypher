// Unlink the cells at $places in $column of the table $key, for $kb, note whether that is $confirmed, and give them.
MATCH (:Table {sameas_id: $key})-[:HAS_COLUMN]->({kb: $kb, index: $column})-[:HAS_CELL]->(cell)
WHERE cell.sameas_place IN $places
SET cell.confirmed = $confirmed, cell.review = null
FOREACH (link IN [(cell)-[old:REFERS_TO]->() | old] | DELETE link)
RETURN collect([cell.row, cell.sameas_place, elementId(cell)]) AS cells
