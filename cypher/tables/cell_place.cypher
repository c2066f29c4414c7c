// What a person's decision about the cell at $row and $column of the table $key, for $kb, is tied to.
MATCH (:Table {sameas_id: $key})-[:HAS_COLUMN]->({kb: $kb, index: $column})-[:HAS_CELL]->(cell {row: $row})
RETURN cell.sameas_place AS place
