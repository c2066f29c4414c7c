// What people's decisions about the cells in $rows of $column of the table $key, for $kb, are tied to.
MATCH (:Table {sameas_id: $key})-[:HAS_COLUMN]->({kb: $kb, index: $column})-[:HAS_CELL]->(cell) WHERE cell.row IN $rows
RETURN collect([cell.row, cell.sameas_place]) AS places
