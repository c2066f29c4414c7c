// Delete the columns of the table $key that are not in use, each after its cells.
MATCH (column:Column {sameas_draft: $key})
WITH collect(column) AS columns
UNWIND COLLECT { UNWIND columns AS column MATCH (column)-[:HAS_CELL]->(cell) RETURN cell } + columns AS node
CALL (node) { DETACH DELETE node } IN TRANSACTIONS OF 10000 ROWS
